package dev.inodium.grader;

/** What a report has a line of marks for. Its {@code toString} is its name there. */
public sealed interface Topic permits CourseTopic, CustomTopic {
  /** Whether a field of a result counts in the topic's cases. */
  boolean judges(String field);
}
