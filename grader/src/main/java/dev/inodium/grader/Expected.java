package dev.inodium.grader;

import dev.inodium.grader.protocol.Answer;
import dev.inodium.vfs.notation.Step;
import java.util.List;

/**
 * A step with the emulator's result.
 *
 * @param call the name of the call whose result it is, which for {@code resume} is an earlier one
 * @param reason the kernel's words for why the call fails, if it does
 */
record Expected(Step step, String call, String text, Answer answer, String reason) {
  static List<Step> steps(List<Expected> script) {
    return script.stream().map(Expected::step).toList();
  }

  boolean fails() {
    return answer instanceof Answer.Failure;
  }

  /** Why the call fails, without the names and numbers that differ from script to script. */
  String condition() {
    return text + ": " + reason.replaceAll("\"[^\"]*\"|the root directory|-?\\d+", "");
  }
}
