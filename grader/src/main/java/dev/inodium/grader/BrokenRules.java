package dev.inodium.grader;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;

/** The rule that a fault breaks, in a sentence. */
final class BrokenRules {
  private static final Map<String, String> OF_CALLS =
      Map.ofEntries(
          Map.entry(
              "open",
              "open gives a descriptor that is not in use, for a file that exists or that O_CREAT"
                  + " makes."),
          Map.entry("close", "close frees an open descriptor, and gives 0."),
          Map.entry(
              "read",
              "read gives the bytes from the offset on, as many as there are up to the count, and"
                  + " advances the offset."),
          Map.entry("pread", "pread gives the bytes at the offset that it is given."),
          Map.entry(
              "write", "write stores its bytes at the offset, advances it, and gives their count."),
          Map.entry("lseek", "lseek moves the description's offset, and gives where it then is."),
          Map.entry(
              "stat",
              "stat describes the file that the path leads to, as the calls before have left it."),
          Map.entry("lstat", "lstat describes what the last name is, without following it."),
          Map.entry("fstat", "fstat describes the open file, as the calls before have left it."),
          Map.entry("mkdir", "mkdir makes an empty directory under a name that is free."),
          Map.entry("unlink", "unlink removes the name of a file that is no directory."),
          Map.entry("fork", "fork makes a copy of the process, and gives the next pid: 2, then 3."),
          Map.entry("listdir", "listdir gives the names in a directory, without . and .."),
          Map.entry(
              "getcwd", "getcwd gives the path of the working directory, without . or .. in it."),
          Map.entry(
              "times",
              "A read sets atime, a change of the contents mtime and ctime, and a change of the"
                  + " status ctime."),
          Map.entry(
              "F_GETLK",
              "F_GETLK describes a lock of another process that is in the way, or else gives"
                  + " F_UNLCK."));

  private BrokenRules() {}

  /** {@code inDetail} allows words that quote the script. */
  static String ruleFor(Cause cause, boolean inDetail, ImplementedCalls implemented) {
    WrongAnswer fault = cause.essence;
    String call = fault.call();
    if (cause.isHidden()) {
      return "A hidden case fails.";
    }
    if (fault.misbehaviour() != null) {
      return "A model answers each call with exactly one line, in time, and keeps running; this one"
          + " "
          + summary(fault.misbehaviour())
          + " at "
          + call
          + ".";
    }
    if (fault.kind() == WrongAnswer.Kind.MISSING) {
      return "The model does not have " + implemented.lack(fault) + " yet: it answers ENOSYS.";
    }
    return statedRule(cause).orElseGet(() -> generalRule(fault, inDetail));
  }

  /** That of the topic's case which came to the fault most directly, and not on its way there. */
  private static Optional<String> statedRule(Cause cause) {
    return cause.sightings.stream()
        .filter(seen -> seen.test().topic() == cause.topic && !seen.test().rule().isEmpty())
        .filter(seen -> seen.fault().script().size() > seen.test().setUp())
        .min(
            Comparator.comparing((Cause.Sighting seen) -> !seen.fault().hasSymptomOf(cause.essence))
                .thenComparing(seen -> extraFeatures(seen.fault(), cause))
                .thenComparing(seen -> seen.fault().script().size()))
        .map(seen -> seen.test().rule());
  }

  private static long extraFeatures(WrongAnswer fault, Cause cause) {
    return Features.of(fault.steps()).stream()
        .filter(feature -> Features.owner(feature).isPresent() && !cause.features.contains(feature))
        .count();
  }

  private static String generalRule(WrongAnswer fault, boolean inDetail) {
    Expected expected = fault.last();
    if (expected.fails()) {
      return fault.call()
          + " fails with "
          + expected.text().substring("-1 ".length())
          + (inDetail && !expected.reason().isEmpty()
              ? " here, because " + expected.reason()
              : " when its condition holds")
          + ".";
    }
    return OF_CALLS.getOrDefault(
        fault.call(), fault.call() + " succeeds when none of its errors applies.");
  }

  private static String summary(Misbehaviour.Kind kind) {
    return switch (kind) {
      case TOO_SLOW -> "timed out";
      case EXITED -> "exited";
      case FLOODED -> "printed too much";
      case NO_ANSWER -> "printed something else";
      case TOO_LARGE -> "took too much memory or too many processes";
    };
  }
}
