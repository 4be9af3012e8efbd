package dev.inodium.grader;

import java.util.Locale;
import java.util.Set;

/** A topic of the course. Its cases are in a resource of its name. */
public enum CourseTopic implements Topic {
  PATHS(7, true),
  DIRECTORIES(7, true),
  LINK_COUNTS(7, true, "nlink", "ino"),
  SYMBOLIC_LINKS(8, true),
  READING_AND_WRITING(9, true),
  DUP(8, false),
  APPEND(5, true),
  UNLINK_WHILE_OPEN(6, true),
  RENAME(8, true),
  UMASK(4, false, "mode"),
  PERMISSIONS(8, false, "mode", "uid", "gid"),
  STICKY_AND_SET_ID(5, false, "mode", "uid", "gid"),
  TIMESTAMPS(6, false),
  LOCKS(6, false),
  PIPES(6, false);

  private static final Set<String> OF_OTHER_TOPICS = Set.of("nlink", "ino", "mode", "uid", "gid");

  final int defaultWeight;

  /** Whether {@code java.nio.file} can express it. */
  final boolean suitsProviders;

  private final String ownFields;

  CourseTopic(int defaultWeight, boolean suitsProviders, String... ownFields) {
    this.defaultWeight = defaultWeight;
    this.suitsProviders = suitsProviders;
    this.ownFields = String.join(" ", ownFields);
  }

  /**
   * Whether a field of a status counts here. A wrong link count should cost one topic, not every
   * one that calls stat.
   */
  @Override
  public boolean judges(String field) {
    return !OF_OTHER_TOPICS.contains(field) || ownFields.contains(field);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
