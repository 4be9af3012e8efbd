package dev.inodium.grader;

import java.util.List;
import java.util.Optional;

/**
 * The outcome of grading one submission.
 *
 * @param notes what concerns the submission as a whole
 * @param started whether there was a model that answered {@code reset()}
 * @param startFailure what a program did instead. It has seen no case, so no rubric hides this
 */
public record Marks(
    String name,
    long seed,
    List<Topic> topics,
    List<String> notes,
    boolean started,
    Optional<WrongAnswer> startFailure) {
  /** A topic is worth its share of the total, in proportion to the cases passed. */
  record Topic(CourseTopic area, double worth, int passed, int cases, List<Finding> findings) {
    double score() {
      return worth * passed / cases;
    }
  }

  /**
   * One cause of failure, as far as students may see it.
   *
   * @param example the smallest script that shows it, unless the rubric hides that
   * @param shownUnder the earlier topic that has the same cause, if one has
   */
  record Finding(
      String rule, int cases, Optional<WrongAnswer> example, Optional<CourseTopic> shownUnder) {}

  /** To two places, rounded down so that only a flawless model gets full marks. */
  public double score() {
    return rounded(topics.stream().mapToDouble(Topic::score).sum());
  }

  public double total() {
    return rounded(topics.stream().mapToDouble(Topic::worth).sum());
  }

  static double rounded(double score) {
    return Math.floor(score * 100 + 1e-6) / 100;
  }
}
