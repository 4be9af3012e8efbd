package dev.inodium.grader;

import dev.inodium.vfs.notation.Step;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The first wrong answer in a script.
 *
 * @param steps the script, up to and with the call that went wrong
 * @param results the right result of each
 * @param actual what the model gave for the last, or what it did instead
 * @param debugLines the end of what the model wrote to standard error during the script
 * @param reason the kernel's words for why the last call fails, if it does
 * @param symptom alike for faults that probably have one cause
 * @param misbehaviour set if the model had to be stopped
 */
record WrongAnswer(
    List<Step> steps,
    List<String> results,
    String actual,
    String debugLines,
    String reason,
    String symptom,
    Misbehaviour.@Nullable Kind misbehaviour) {
  /** The name of the call that went wrong. */
  String call() {
    return steps.isEmpty() ? "reset" : steps.get(steps.size() - 1).call().name();
  }

  /** Whether the model answered ENOSYS. */
  boolean isMissing() {
    return symptom.endsWith(" is missing");
  }
}
