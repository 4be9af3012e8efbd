package dev.inodium.grader;

import java.util.List;
import java.util.Set;

/**
 * One script of a topic.
 *
 * @param rule what it is about, in a sentence; empty for a random walk
 * @param setUp how many of its first steps only set the scene
 * @param weight its share of the topic, against that of the other cases
 */
record Case(Topic topic, Kind kind, String rule, int setUp, double weight, List<Expected> script) {
  enum Kind {
    /** POSIX demands it. */
    RULE,
    /** POSIX leaves it open, but the topic cannot do without an answer, so Linux's is asked. */
    CHOICE,
    /** Asked only under the strictness "linux". */
    LINUX,
    WALK,
    /** The instructor's. */
    CUSTOM,
    /** The instructor's, of which students learn only whether it passed. */
    HIDDEN
  }

  /** The other topics whose calls or flags it uses. */
  Set<CourseTopic> needs() {
    Set<CourseTopic> needs = Features.topicsOf(Expected.steps(script));
    // These two are within reach of a model that has one process.
    if ((topic == CourseTopic.APPEND || topic == CourseTopic.UNLINK_WHILE_OPEN)
        && script.stream().anyMatch(expected -> expected.call().equals("fork"))) {
      needs.add(CourseTopic.DUP);
    }
    needs.removeIf(topic::equals);
    if (topic == CourseTopic.STICKY_AND_SET_ID) {
      // No case of that topic could do without them.
      needs.remove(CourseTopic.PERMISSIONS);
    }
    return needs;
  }
}
