package dev.inodium.cli;

import dev.inodium.kernel.Faults;
import dev.inodium.vfs.Errno;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** A fault in a few words, such as {@code write *.log nth 3 ENOSPC}. */
final class FaultRule {
  private static final String FORM =
      "a rule is CALL[,CALL] [GLOB] [nth N | from N] [probability P], and then ERRNO, evict ERRNO,"
          + " short BYTES or skip; for example 'write *.log nth 3 ENOSPC'";

  private final List<String> words;

  private FaultRule(String text) {
    this.words =
        List.of(
            text.strip()
                .replaceAll("\\b(path|nth|from|probability|short|shorten|fail|evict)=", "$1 ")
                .split("\\s+", -1));
  }

  /** Reads a rule, and tries it on faults that nothing uses, so that a mistake shows at once. */
  static final class Converter implements ITypeConverter<FaultRule> {
    @Override
    public FaultRule convert(String text) {
      FaultRule rule = new FaultRule(text);
      try {
        rule.addTo(new Faults());
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException("'" + text + "': " + e.getMessage());
      }
      return rule;
    }
  }

  void addTo(Faults faults) {
    Deque<String> left = new ArrayDeque<>(words);
    String first = left.remove();
    String[] calls = (first.equals("on") ? next(left) : first).split(",", -1);
    Faults.RuleBuilder rule =
        calls[0].equals("any")
            ? faults.onAnyCall()
            : faults.on(calls[0], Arrays.copyOfRange(calls, 1, calls.length));
    while (!act(rule, next(left), left)) {
      if (left.isEmpty()) {
        throw new IllegalArgumentException("it does not say what happens; " + FORM);
      }
    }
    if (!left.isEmpty()) {
      throw new IllegalArgumentException(left.peek() + " comes after what happens; " + FORM);
    }
  }

  /** Returns whether the word ended the rule. */
  private boolean act(Faults.RuleBuilder rule, String word, Deque<String> left) {
    switch (word) {
      case "path" -> rule.path(next(left));
      case "nth" -> rule.nth(number(next(left)));
      case "from" -> rule.from(number(next(left)));
      case "probability" -> rule.probability(fraction(next(left)));
      case "fail" -> rule.fail(errno(next(left)));
      case "evict" -> rule.failAndEvict(errno(next(left)));
      case "short", "shorten" -> rule.shorten(number(next(left)));
      case "skip" -> rule.skipSync();
      default -> {
        if (left.isEmpty() && word.matches("(?i)E[A-Z0-9]+")) {
          rule.fail(errno(word));
          return true;
        }
        rule.path(word);
      }
    }
    return word.matches("fail|evict|short|shorten|skip");
  }

  private static String next(Deque<String> left) {
    if (left.isEmpty()) {
      throw new IllegalArgumentException("it ends too early; " + FORM);
    }
    return left.remove();
  }

  private static int number(String word) {
    if (!word.matches("\\d{1,9}")) {
      throw new IllegalArgumentException(word + " is not a whole number");
    }
    return Integer.parseInt(word);
  }

  private static double fraction(String word) {
    if (!word.matches("\\d*\\.?\\d+")) {
      throw new IllegalArgumentException(word + " is not a probability, such as 0.1");
    }
    return Double.parseDouble(word);
  }

  private static Errno errno(String word) {
    return Stream.of(Errno.values())
        .filter(errno -> errno.name().equalsIgnoreCase(word) && errno != Errno.ENOSYS)
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("there is no error " + word + " to inject"));
  }
}
