package dev.inodium.grader;

import dev.inodium.grader.WrongAnswer.Kind;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Whether a fault that needs more than another is most likely that one again. Each test asks for
 * something that two separate bugs would seldom have in common.
 */
final class Kinship {
  private static final Set<String> FORMS_OF_PATHS = Set.of("dots", "slashes", "long-name");

  /** What they give depends on what other calls have done, more than on any check of theirs. */
  private static final Set<String> OBSERVERS = Set.of("stat", "lstat", "fstat", "times");

  private Kinship() {}

  /** The steps of a script that take a turn of their own, which most calls of that name do not. */
  static Set<String> situationsIn(List<Expected> script) {
    Set<String> situations = new HashSet<>();
    try (Oracle oracle = new Oracle()) {
      for (Expected expected : script) {
        Call call = expected.step().call();
        if (!expected.fails() && isSpecial(oracle.process(expected.step().pid()), call)) {
          situations.add(call.name());
        }
        oracle.make(expected.step());
      }
    }
    return situations;
  }

  private static boolean isSpecial(UnixProcess process, Call call) {
    List<Object> arguments = call.arguments();
    return switch (call.name()) {
      case "open" ->
          call.argument(1, OpenFlags.class).has(OpenFlags.O_CREAT)
              && Oracle.status(process, "stat", arguments.get(0)).isPresent();
      case "rename" -> Oracle.status(process, "lstat", arguments.get(1)).isPresent();
      case "dup2" -> Oracle.status(process, "fstat", arguments.get(1)).isPresent();
      case "write" -> call.argument(1, Bytes.class).isEmpty();
      default -> false;
    };
  }

  static boolean explains(Cause plain, Cause other) {
    WrongAnswer ours = plain.essence;
    WrongAnswer theirs = other.essence;
    if (ours.script().isEmpty()
        || theirs.script().isEmpty()
        || ours.kind() == Kind.MISSING
        || theirs.kind() == Kind.MISSING) {
      return false;
    }
    return plain.couldExplain(theirs)
        || !Collections.disjoint(plain.situations, other.situations)
        || errsAlike(plain, other)
        || missesSameCheck(plain, other);
  }

  /** One wrong error from one call, for one form of path, or in place of one right error. */
  private static boolean errsAlike(Cause plain, Cause other) {
    WrongAnswer ours = plain.essence;
    WrongAnswer theirs = other.essence;
    boolean sameWrongResult =
        ours.kind() == Kind.NO_RESULT
            ? ours.hasSymptomOf(theirs)
            : ours.actual().startsWith("-1 ") && ours.actual().equals(theirs.actual());
    return sameWrongResult
        && (ours.missesErrorOf(theirs)
            || isSameCheckingCall(ours, theirs)
            || (ours.call().equals(theirs.call())
                && ours.last().fails()
                && ours.wanted().equals(theirs.wanted()))
            || (shareFormOfPath(plain, other) && error(ours).equals(error(theirs))));
  }

  /** One error is due and does not come, from one call or for one form of path. */
  private static boolean missesSameCheck(Cause plain, Cause other) {
    WrongAnswer ours = plain.essence;
    WrongAnswer theirs = other.essence;
    if (!ours.last().fails() || !refusal(ours).equals(refusal(theirs))) {
      return false;
    }
    return isSameCheckingCall(ours, theirs)
        || (ours.missesErrorOf(theirs) && shareFormOfPath(plain, other));
  }

  private static boolean isSameCheckingCall(WrongAnswer ours, WrongAnswer theirs) {
    return ours.call().equals(theirs.call()) && !OBSERVERS.contains(ours.call());
  }

  private static boolean shareFormOfPath(Cause plain, Cause other) {
    return FORMS_OF_PATHS.stream()
        .anyMatch(form -> plain.features.contains(form) && other.features.contains(form));
  }

  /** The one that is due, if any is. */
  private static String error(WrongAnswer fault) {
    return fault.last().fails() ? fault.wanted() : "";
  }

  private static String refusal(WrongAnswer fault) {
    return error(fault).replace("EPERM", "EACCES");
  }
}
