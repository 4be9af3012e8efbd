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

import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The calls, flags and forms of path that a script uses, and the topic that owns each. */
final class Features {
  private static final Map<String, CourseTopic> OWNERS = new HashMap<>();

  static {
    own(PATHS, "chdir", "getcwd", "dots", "slashes", "long-name");
    own(DIRECTORIES, "rmdir", "listdir", "O_EXCL");
    own(LINK_COUNTS, "link");
    own(SYMBOLIC_LINKS, "symlink", "readlink", "lstat");
    own(READING_AND_WRITING, "pread", "pwrite", "truncate", "ftruncate", "O_TRUNC");
    own(DUP, "dup", "dup2");
    own(APPEND, "O_APPEND");
    own(RENAME, "rename");
    own(UMASK, "umask");
    own(PERMISSIONS, "chmod", "chown", "setuid", "setgid");
    own(STICKY_AND_SET_ID, "S_ISUID", "S_ISGID", "S_ISVTX");
    own(TIMESTAMPS, "tick", "times", "utimensat");
    own(LOCKS, "F_SETLK", "F_SETLKW", "F_GETLK");
    own(PIPES, "pipe2", "mkfifo", "O_NONBLOCK");
  }

  private static final Map<String, OpenFlags> FLAGS =
      Map.of(
          "O_EXCL", OpenFlags.O_EXCL,
          "O_TRUNC", OpenFlags.O_TRUNC,
          "O_APPEND", OpenFlags.O_APPEND,
          "O_NONBLOCK", OpenFlags.O_NONBLOCK);
  private static final Map<String, Mode> BITS =
      Map.of("S_ISUID", Mode.S_ISUID, "S_ISGID", Mode.S_ISGID, "S_ISVTX", Mode.S_ISVTX);
  private static final Pattern DOTS = Pattern.compile("(^|/)\\.\\.?(/|$)");

  private Features() {}

  private static void own(CourseTopic topic, String... features) {
    List.of(features).forEach(feature -> OWNERS.put(feature, topic));
  }

  /** Empty for a basic call, which every topic may use. */
  static Optional<CourseTopic> owner(String feature) {
    return Optional.ofNullable(OWNERS.get(feature));
  }

  /** The name of the call comes first. */
  static List<String> of(Call call) {
    List<String> features = new ArrayList<>(List.of(call.name()));
    for (Object argument : call.arguments()) {
      if (argument instanceof OpenFlags flags) {
        addSet(FLAGS, flags::has, features);
      } else if (argument instanceof Mode mode && !call.name().equals("umask")) {
        addSet(BITS, mode::has, features);
      } else if (argument instanceof PathName path) {
        addForms(path.toString(), features);
      }
    }
    return features;
  }

  private static <F> void addSet(Map<String, F> named, Predicate<F> isSet, List<String> features) {
    named.forEach(
        (name, flag) -> {
          if (isSet.test(flag)) {
            features.add(name);
          }
        });
  }

  private static void addForms(String path, List<String> features) {
    if (DOTS.matcher(path).find()) {
      features.add("dots");
    }
    if (path.isEmpty() || path.contains("//") || (path.endsWith("/") && path.length() > 1)) {
      features.add("slashes");
    }
    if (path.length() >= PathName.NAME_MAX) {
      features.add("long-name");
    }
  }

  static Set<String> of(List<Step> steps) {
    Set<String> features = new HashSet<>();
    steps.forEach(step -> features.addAll(of(step.call())));
    return features;
  }

  static Set<CourseTopic> topicsOf(List<Step> steps) {
    Set<CourseTopic> topics = EnumSet.noneOf(CourseTopic.class);
    of(steps).forEach(feature -> owner(feature).ifPresent(topics::add));
    return topics;
  }
}
