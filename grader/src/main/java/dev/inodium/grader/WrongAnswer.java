package dev.inodium.grader;

import dev.inodium.vfs.notation.Step;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thing that is wrong with an answer.
 *
 * @param script up to and with the call that went wrong; empty if that was {@code reset}
 * @param detail what is wrong, in words that are alike for faults that may have one cause. For a
 *     field it is its name
 * @param wanted the right result, or of a status just the field that counted
 * @param actual the same of the model's, or what the model did instead
 * @param debugLines the end of what the model wrote to standard error during the script
 * @param misbehaviour set if the model had to be stopped
 */
record WrongAnswer(
    List<Expected> script,
    Kind kind,
    String detail,
    String wanted,
    String actual,
    String debugLines,
    Misbehaviour.@Nullable Kind misbehaviour) {
  enum Kind {
    /** The model answered ENOSYS. */
    MISSING,
    /** It failed, waited or succeeded where it should not, or gave another error. */
    OUTCOME,
    VALUE,
    FIELD,
    /** A new descriptor has the wrong number. */
    NUMBER,
    /** It reported an error of its own, or misbehaved. */
    NO_RESULT
  }

  Expected last() {
    return script.get(script.size() - 1);
  }

  List<Step> steps() {
    return Expected.steps(script);
  }

  /** The name of the call that went wrong. */
  String call() {
    return script.isEmpty() ? "reset" : last().step().call().name();
  }

  boolean isInField(String... names) {
    return kind == Kind.FIELD && List.of(names).contains(detail);
  }

  /** Whether the model was stopped only after it had taken seconds. */
  boolean wasSlow() {
    return misbehaviour == Misbehaviour.Kind.TOO_SLOW
        || misbehaviour == Misbehaviour.Kind.TOO_LARGE;
  }

  /** Whether in both one error was due, for one reason, whatever came in its place. */
  boolean missesErrorOf(WrongAnswer other) {
    return last().fails()
        && (kind == Kind.MISSING) == (other.kind == Kind.MISSING)
        && last().condition().equals(other.last().condition());
  }

  boolean hasSymptomOf(WrongAnswer other) {
    return kind == other.kind && detail.equals(other.detail);
  }
}
