package dev.inodium.cli.grade;

import dev.inodium.cli.protocol.Answer;
import dev.inodium.vfs.notation.Step;
import java.time.Duration;

/** A model as the grader talks to it. */
public interface Candidate extends AutoCloseable {
  /** A line of the model's, and what it means. */
  record Reply(String line, Answer answer) {}

  /** Begins a script, starting the model if it is not running. */
  void reset() throws Misbehaviour;

  /** Waits at most this long. After a misbehaviour the model has been stopped. */
  Reply ask(Step step, Duration patience) throws Misbehaviour;

  /** Whether it is a {@code java.nio.file} provider. Known after the first reset. */
  boolean isProvider();

  @Override
  void close();
}
