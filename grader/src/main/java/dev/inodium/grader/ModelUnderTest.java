package dev.inodium.grader;

import dev.inodium.grader.protocol.Answer;
import dev.inodium.vfs.notation.Step;
import java.time.Duration;

/** A model as the grader talks to it. */
public interface ModelUnderTest extends AutoCloseable {
  /** An answer of the model's, with its text for a report. */
  record Reply(String text, Answer answer) {
    /** In script notation, to stand beside the expected result, if it can be put that way. */
    static Reply ofJson(Step step, String line, Answer answer) {
      return new Reply(answer.toText(step.call().name()).orElse(line), answer);
    }
  }

  /** Begins a script, starting the model if it is not running. */
  void reset() throws Misbehaviour;

  /** Waits at most this long. After a misbehaviour the model has been stopped. */
  Reply ask(Step step, Duration patience) throws Misbehaviour;

  /** The end of what the model has written to standard error in the latest script. */
  default String debugLines() {
    return "";
  }

  /** Whether it is a {@code java.nio.file} provider. Known after the first reset. */
  boolean isProvider();

  @Override
  void close();
}
