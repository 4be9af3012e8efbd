package dev.inodium.grader;

import java.util.Map;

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

  /**
   * Whether the case failed before it got to its point, or in a way that has nothing to do with it.
   */
  static boolean isBesideTheRule(Case test, WrongAnswer fault) {
    return fault.steps().size() <= test.setUp()
        || fault.misbehaviour() != null
        || fault.isMissing();
  }

  /** For a case whose failure remains once the calls of its own topic are taken out. */
  static String forWantOf(CourseTopic other) {
    return "This fails for want of the topic "
        + other
        + ", which one rule here needs too. Mend that first.";
  }

  static String ruleFor(Case test, WrongAnswer fault, String reason, ImplementedCalls implemented) {
    String call = fault.call();
    if (fault.misbehaviour() != null) {
      return "A model answers each call with exactly one line, in time, and keeps running; this one"
          + " "
          + summary(fault.misbehaviour())
          + " at "
          + call
          + ".";
    }
    if (fault.isMissing()) {
      return "The model does not have " + implemented.lack(fault) + " yet: it answers ENOSYS.";
    }
    if (!test.rule().isEmpty() && !isBesideTheRule(test, fault)) {
      return test.rule();
    }
    String expected = fault.results().get(fault.results().size() - 1);
    if (expected.startsWith("-1 ")) {
      return call
          + " fails with "
          + expected.substring(3)
          + (reason.isEmpty() ? " when its condition holds" : " here, because " + reason)
          + ".";
    }
    return OF_CALLS.getOrDefault(call, call + " succeeds when none of its errors applies.");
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
