package dev.inodium.grader;

import static java.util.Objects.requireNonNull;

import dev.inodium.grader.intake.Submission;
import dev.inodium.grader.model.ModelServer;
import dev.inodium.grader.protocol.Answer;
import dev.inodium.grader.protocol.JsonCalls;
import dev.inodium.grader.sandbox.ChildProcess;
import dev.inodium.grader.sandbox.View;
import dev.inodium.shell.text.Words;
import dev.inodium.vfs.notation.Step;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A submission in a child process, which is started again after each misbehaviour. */
final class ModelInChildProcess implements ModelUnderTest {
  /** Enough for a JVM to start and compile on a busy machine. */
  private static final int START_FACTOR = 7;

  /** A model that answers the first reset with this wants JSON from then on. */
  private static final String PREFERS_JSON = "json";

  private final Submission submission;
  private final Rubric rubric;
  private final Optional<View> view;
  private final boolean startsInJson;
  private @Nullable SubmissionProcess child;
  private String lastWords = "";
  private boolean json;
  private boolean provider;

  ModelInChildProcess(Submission submission, Rubric rubric, Optional<View> view, boolean json) {
    this.submission = submission;
    this.rubric = rubric;
    this.view = view;
    this.startsInJson = json && !submission.isJava();
  }

  @Override
  public void reset() throws Misbehaviour {
    boolean starts = child == null;
    Duration patience = rubric.callTime().multipliedBy(starts ? START_FACTOR : 1);
    try {
      SubmissionProcess running = child == null ? start() : child;
      running.beginScript();
      String line = running.exchange(json ? JsonCalls.RESET : "reset()", patience);
      if (starts && !json && line.equals(PREFERS_JSON)) {
        json = true;
        line = running.exchange(JsonCalls.RESET, patience);
      }
      Answer answer = understand(running, line);
      if (answer instanceof Answer.Trouble trouble) {
        throw new Misbehaviour(Misbehaviour.Kind.NO_ANSWER, trouble.message());
      }
      if (!(answer instanceof Answer.Value value && value.value().toString().equals("0"))) {
        throw new Misbehaviour(
            Misbehaviour.Kind.NO_ANSWER,
            "it answered reset() with \"" + Words.abridged(line) + "\", not with 0");
      }
      if (starts && submission.isJava()) {
        provider = running.exchange(ModelServer.IS_PROVIDER, patience).equals("1");
      }
    } catch (Misbehaviour e) {
      close();
      throw e;
    }
  }

  private SubmissionProcess start() throws Misbehaviour {
    try {
      json = startsInJson;
      lastWords = "";
      child =
          new SubmissionProcess(
              ChildProcess.start(
                  submission.command(), submission.directory(), view, rubric.memoryBytes()),
              rubric.memoryBytes());
      return child;
    } catch (IOException e) {
      throw new Misbehaviour(
          Misbehaviour.Kind.EXITED, "it could not be started: " + e.getMessage());
    }
  }

  @Override
  public Reply ask(Step step, Duration patience) throws Misbehaviour {
    SubmissionProcess running = requireNonNull(child);
    try {
      String line = running.exchange(json ? JsonCalls.of(step) : step.toString(), patience);
      Answer answer = understand(running, line);
      return json ? Reply.ofJson(step, line, answer) : new Reply(line, answer);
    } catch (Misbehaviour e) {
      close();
      throw e;
    }
  }

  private Answer understand(SubmissionProcess running, String line) throws Misbehaviour {
    return (json ? Answer.ofJson(line) : Answer.ofText(line))
        .orElseThrow(() -> running.noAnswer(line));
  }

  /** Empty if it has been stopped. */
  Optional<ChildProcess> running() {
    return Optional.ofNullable(child).map(SubmissionProcess::child);
  }

  /** Whether it is a Java model that has loaded Inodium's kernel or provider. */
  boolean hasLoadedInodium() throws Misbehaviour {
    return submission.isJava()
        && requireNonNull(child).exchange(ModelServer.USES_INODIUM, rubric.callTime()).equals("1");
  }

  @Override
  public String debugLines() {
    return child == null ? lastWords : child.errors();
  }

  @Override
  public boolean isProvider() {
    return provider;
  }

  @Override
  public void close() {
    if (child != null) {
      lastWords = child.errors();
      child.close();
    }
    child = null;
  }
}
