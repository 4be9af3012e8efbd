package dev.inodium.grader;

import dev.inodium.conformance.Backend;
import dev.inodium.grader.protocol.Answer;
import dev.inodium.grader.protocol.JsonCalls;
import dev.inodium.grader.protocol.Server;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.Step;
import java.time.Duration;
import java.util.List;

/** A backend behind the protocol, without a child process, so that dozens can be graded quickly. */
final class InProcess implements ModelUnderTest {
  private final Server server;
  private final boolean json;

  InProcess(Backend backend, boolean json) {
    this.server = new Server(backend, json);
    this.json = json;
  }

  static Marks grade(Interceptor twist) {
    return grade(twist, Rubric.standard());
  }

  static Marks grade(Interceptor twist, Rubric rubric) {
    return Grader.grade(
        "model",
        new InProcess(config -> twist.around(Backend.emulator().boot(config)), false),
        rubric,
        1,
        area -> {});
  }

  static List<CourseTopic> flawed(Marks marks) {
    return marks.topics().stream()
        .filter(topic -> topic.passed() < topic.cases())
        .map(Marks.Topic::area)
        .toList();
  }

  @Override
  public void reset() {
    server.answer(json ? JsonCalls.RESET : "reset()");
  }

  @Override
  public Reply ask(Step step, Duration patience) {
    String line = server.answer(json ? JsonCalls.of(step) : step.toString()).orElseThrow();
    return json
        ? Reply.ofJson(step, line, Answer.ofJson(line).orElseThrow())
        : new Reply(line, Answer.ofText(line).orElseThrow());
  }

  @Override
  public boolean isProvider() {
    return false;
  }

  @Override
  public void close() {
    server.close();
  }
}
