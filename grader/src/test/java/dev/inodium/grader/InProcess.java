package dev.inodium.grader;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.conformance.Backend;
import dev.inodium.grader.protocol.Answer;
import dev.inodium.grader.protocol.JsonCalls;
import dev.inodium.grader.protocol.Server;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.Step;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A backend behind the protocol, without a child process, so that dozens can be graded quickly. */
final class InProcess implements ModelUnderTest {
  private static final Map<String, Syllabus> SYLLABUSES = new ConcurrentHashMap<>();

  private final Server server;
  private final boolean json;

  InProcess(Backend backend, boolean json) {
    this.server = new Server(backend, json);
    this.json = json;
  }

  static Rubric rubric(String text) {
    try {
      return Rubric.read("r.toml", new ByteArrayInputStream(text.getBytes(UTF_8)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Syllabus syllabus(String rubric) {
    return SYLLABUSES.computeIfAbsent(rubric, text -> new Syllabus(rubric(text), 1));
  }

  static Marks grade(Interceptor twist) {
    return grade(twist, "");
  }

  static Marks grade(Interceptor twist, String rubric) {
    return grade(twist, syllabus(rubric));
  }

  static Marks grade(Interceptor twist, Syllabus syllabus) {
    return Grader.grade(
        "model",
        new InProcess(config -> twist.around(Backend.emulator().boot(config)), false),
        syllabus,
        topic -> {});
  }

  static List<Topic> flawed(Marks marks) {
    return marks.topics().stream()
        .filter(topic -> !topic.isFlawless())
        .map(Marks.OfTopic::topic)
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
