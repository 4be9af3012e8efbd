package dev.inodium.grader;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The outcome of grading one submission.
 *
 * @param visibility when Gradescope shows it
 * @param notes what concerns the submission as a whole
 * @param started whether there was a model that answered {@code reset()}
 * @param startFailure what a program did instead. It has seen no case, so no rubric hides this
 */
public record Marks(
    String name,
    long seed,
    String visibility,
    List<OfTopic> topics,
    List<String> notes,
    boolean started,
    Optional<WrongAnswer> startFailure) {
  record OfTopic(
      Topic topic, double worth, String visibility, Count count, List<Finding> findings) {
    double score() {
      return worth * count.share();
    }

    boolean isFlawless() {
      return count.share() == 1;
    }
  }

  /**
   * How a topic's cases went.
   *
   * @param share of the topic's worth, from 0 to 1
   * @param cases those that count
   * @param spoilt how many could not be judged, for faults of the topics {@code spoiltBy}
   * @param excused whether those are left out, and not counted as failed
   */
  record Count(
      double share, int passed, int cases, int spoilt, boolean excused, List<Topic> spoiltBy) {}

  /**
   * One cause of failure, as far as students may see it.
   *
   * @param example the smallest script that shows it, unless the rubric hides that
   */
  record Finding(String rule, int cases, Optional<WrongAnswer> example) {}

  /** To two places, rounded down so that only a flawless model gets full marks. */
  public double score() {
    return rounded(topics.stream().mapToDouble(OfTopic::score).sum());
  }

  public double total() {
    return rounded(topics.stream().mapToDouble(OfTopic::worth).sum());
  }

  Marks withNotes(List<String> more) {
    return new Marks(
        name,
        seed,
        visibility,
        topics,
        Stream.concat(notes.stream(), more.stream().map(ReportText::printable)).toList(),
        started,
        startFailure);
  }

  static double rounded(double score) {
    return Math.floor(score * 100 + 1e-6) / 100;
  }
}
