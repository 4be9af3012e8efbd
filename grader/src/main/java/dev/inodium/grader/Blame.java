package dev.inodium.grader;

import static dev.inodium.grader.CourseTopic.APPEND;
import static dev.inodium.grader.CourseTopic.DIRECTORIES;
import static dev.inodium.grader.CourseTopic.DUP;
import static dev.inodium.grader.CourseTopic.LINK_COUNTS;
import static dev.inodium.grader.CourseTopic.LOCKS;
import static dev.inodium.grader.CourseTopic.PATHS;
import static dev.inodium.grader.CourseTopic.PERMISSIONS;
import static dev.inodium.grader.CourseTopic.PIPES;
import static dev.inodium.grader.CourseTopic.READING_AND_WRITING;
import static dev.inodium.grader.CourseTopic.RENAME;
import static dev.inodium.grader.CourseTopic.STICKY_AND_SET_ID;
import static dev.inodium.grader.CourseTopic.SYMBOLIC_LINKS;
import static dev.inodium.grader.CourseTopic.TIMESTAMPS;
import static dev.inodium.grader.CourseTopic.UMASK;
import static dev.inodium.grader.CourseTopic.UNLINK_WHILE_OPEN;

import dev.inodium.vfs.PathName;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.List;
import java.util.Set;

/** The topic that a fault belongs to, read from a script in which everything is needed for it. */
final class Blame {
  /** Each builds on those after it, so a fault that needs two of them is the earlier one's. */
  private static final List<CourseTopic> FROM_THE_TOP =
      List.of(
          TIMESTAMPS,
          STICKY_AND_SET_ID,
          PERMISSIONS,
          UMASK,
          LOCKS,
          PIPES,
          RENAME,
          SYMBOLIC_LINKS,
          LINK_COUNTS,
          APPEND,
          UNLINK_WHILE_OPEN,
          DUP,
          PATHS,
          DIRECTORIES,
          READING_AND_WRITING);

  private Blame() {}

  static CourseTopic of(WrongAnswer fault) {
    List<Step> steps = fault.steps();
    Set<CourseTopic> used = Features.topicsOf(steps);
    if (fault.kind() == WrongAnswer.Kind.NUMBER) {
      return DUP;
    }
    if (fault.isInField("nlink", "ino")) {
      return LINK_COUNTS;
    }
    if (fault.isInField("mode") && !rights(fault.wanted()).equals(rights(fault.actual()))) {
      used.remove(STICKY_AND_SET_ID);
    }
    if (fault.isInField("uid", "gid") || (fault.isInField("mode") && steps.size() == 1)) {
      used.add(PERMISSIONS);
    } else if (fault.isInField("mode")) {
      used.add(UMASK);
    }
    return FROM_THE_TOP.stream()
        .takeWhile(topic -> topic != UNLINK_WHILE_OPEN)
        .filter(used::contains)
        .findFirst()
        .orElseGet(() -> amongTheBasics(fault, used));
  }

  /** The nine permission bits of a mode as a report shows it. */
  private static String rights(String mode) {
    return mode.replaceAll("\\D", "").replaceFirst(".*(...)", "$1");
  }

  private static CourseTopic amongTheBasics(WrongAnswer fault, Set<CourseTopic> used) {
    Call last = fault.last().step().call();
    Set<String> before = Features.of(fault.steps().subList(0, fault.script().size() - 1));
    boolean onDescriptor = last.parameterNames().indexOf("fd") == 0;
    if (before.contains("unlink") && onDescriptor) {
      return UNLINK_WHILE_OPEN;
    }
    if (used.contains(PATHS) || failsOnTheWay(fault)) {
      return PATHS;
    }
    if (used.contains(DUP) || before.contains("fork") || last.name().equals("fork")) {
      return DUP;
    }
    if (before.contains("unlink") && before.contains("write")) {
      return UNLINK_WHILE_OPEN;
    }
    boolean isAboutData =
        onDescriptor || used.contains(READING_AND_WRITING) || before.contains("write");
    return isAboutData && !fault.last().text().endsWith("EISDIR")
        ? READING_AND_WRITING
        : DIRECTORIES;
  }

  /** Whether the call should fail before it reaches the last component of a path. */
  private static boolean failsOnTheWay(WrongAnswer fault) {
    if (!fault.last().fails()) {
      return false;
    }
    Step step = fault.last().step();
    try (Oracle oracle = Oracle.after(fault.script())) {
      return step.call().paths().stream()
          .filter(path -> path.componentCount() > 1)
          .map(path -> path.subpath(0, path.componentCount() - 1, path.isAbsolute()))
          .map(parent -> parent.resolve(PathName.of(".")))
          .anyMatch(parent -> Oracle.status(oracle.process(step.pid()), "stat", parent).isEmpty());
    }
  }

  /** The topic that tests a call or flag by itself, and pays if it is missing. */
  static CourseTopic homeOf(String feature) {
    return Features.owner(feature)
        .orElseGet(
            () ->
                switch (feature) {
                  case "mkdir", "unlink", "stat" -> DIRECTORIES;
                  case "fork" -> DUP;
                  default -> READING_AND_WRITING;
                });
  }

  /** The lower, the more of the other topics build on it. */
  static int level(Topic topic) {
    return -FROM_THE_TOP.indexOf(topic);
  }
}
