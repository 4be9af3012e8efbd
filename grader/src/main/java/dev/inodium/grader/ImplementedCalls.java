package dev.inodium.grader;

import dev.inodium.grader.protocol.Answer;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Whence;
import dev.inodium.vfs.notation.Step;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a model has been seen to do, so that what it lacks can be named exactly. */
final class ImplementedCalls {
  private static final Pattern CONSTANT = Pattern.compile("\\b(?:O|F|SEEK)_[A-Z]+\\b");

  private final Set<String> answered = new HashSet<>();

  /** For each call that has had an answer but ENOSYS, the constants with which it has succeeded. */
  private final Map<String, Set<String>> present = new HashMap<>();

  void note(Step step, Answer answer) {
    answered.add(step.call().name());
    if (!answer.equals(new Answer.Failure("ENOSYS"))) {
      Set<String> constants = present.computeIfAbsent(step.call().name(), call -> new HashSet<>());
      if (answer instanceof Answer.Value) {
        constantsOf(step).forEach(constants::add);
      }
    }
  }

  /** Whether the call has had a proper answer, right or wrong. */
  boolean hasAnswered(String call) {
    return answered.contains(call);
  }

  /** Whether the call has had an answer other than ENOSYS. */
  boolean has(String call) {
    return present.containsKey(call);
  }

  boolean isEmpty() {
    return answered.isEmpty();
  }

  /** For a fault that is an ENOSYS, what is missing: the whole call, or a part of it. */
  String lack(WrongAnswer fault) {
    Set<String> known = present.get(fault.call());
    if (known == null) {
      return fault.call();
    }
    String unknown =
        constantsOf(fault.last().step())
            .filter(constant -> !known.contains(constant))
            .collect(Collectors.joining("|"));
    return unknown.isEmpty() ? "this use of " + fault.call() : fault.call() + " with " + unknown;
  }

  private static Stream<String> constantsOf(Step step) {
    return step.call().arguments().stream()
        .filter(
            argument ->
                argument instanceof OpenFlags
                    || argument instanceof Whence
                    || argument instanceof LockRequest)
        .flatMap(argument -> CONSTANT.matcher(argument.toString()).results())
        .map(MatchResult::group);
  }
}
