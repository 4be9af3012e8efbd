package dev.inodium.grader;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.ScriptRunner;
import dev.inodium.shell.text.Words;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A topic that the instructor has made of scripts. */
final class CustomTopic implements Topic {
  private static final int MOST_CALLS = 10_000;

  /** A script, or a folder of them, as the rubric names it. */
  record Source(Path path, String rule, double weight, boolean hidden) {}

  private final String name;
  private final List<Case> cases = new ArrayList<>();

  private CustomTopic(String name) {
    this.name = name;
  }

  /** Throws IllegalArgumentException, with the file and line, for a script that is no case. */
  static CustomTopic read(String name, List<Source> sources) {
    CustomTopic topic = new CustomTopic(name);
    for (Source source : sources) {
      try {
        for (Path file : scriptsIn(source.path())) {
          topic.add(source, file);
        }
      } catch (IOException e) {
        throw new IllegalArgumentException(
            "inodium: cannot read " + source.path() + ": " + Words.cause(e), e);
      } catch (ScriptException e) {
        throw new IllegalArgumentException(e.getMessage(), e);
      }
    }
    return topic;
  }

  private static List<Path> scriptsIn(Path path) throws IOException {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> all = Files.walk(path.resolve("."))) {
      List<Path> scripts =
          all.filter(file -> String.valueOf(file.getFileName()).matches("[^.].*\\.vfs"))
              .map(Path::normalize)
              .sorted()
              .toList();
      if (scripts.isEmpty()) {
        throw new IOException("the folder has no *.vfs");
      }
      return scripts;
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }

  private void add(Source source, Path file) throws IOException, ScriptException {
    Script script;
    try (InputStream in = Files.newInputStream(file)) {
      script = Script.read(file.toString(), in);
    }
    List<Script.Statement> statements = script.statements();
    if (statements.isEmpty() || statements.size() > MOST_CALLS) {
      throw new ScriptException(
          script.name(), 1, 1, "a case has from 1 to " + Words.count(MOST_CALLS, "call"));
    }
    if (statements.get(0).step().call().name().equals("boot")) {
      throw refusal(script, statements.get(0), "a model has one starting state; remove boot()");
    }
    List<ScriptRunner.Mismatch> mismatches = ScriptRunner.check(Backend.emulator(), script);
    if (!mismatches.isEmpty()) {
      ScriptRunner.Mismatch wrong = mismatches.get(0);
      throw refusal(
          script,
          wrong.statement(),
          "the script says "
              + Words.abridged(wrong.expected())
              + ", but Linux gives "
              + Words.abridged(wrong.actual().text()));
    }
    List<Expected> expected =
        new Terms(this, true, false)
            .script(statements.stream().map(Script.Statement::step).toList());
    long output = 0;
    for (int i = 0; i < expected.size(); i++) {
      output += expected.get(i).answer().toJson().length();
      if (output > SubmissionProcess.MOST_OUTPUT / 2) {
        throw refusal(
            script, statements.get(i), "the results up to here pass the limit of 512 KiB");
      }
    }
    Case.Kind kind = source.hidden() ? Case.Kind.HIDDEN : Case.Kind.CUSTOM;
    cases.add(new Case(this, kind, source.rule(), 0, source.weight(), expected));
  }

  private static ScriptException refusal(Script script, Script.Statement at, String problem) {
    return new ScriptException(script.name(), at.number(), 1, problem);
  }

  List<Case> cases() {
    return cases;
  }

  @Override
  public boolean judges(String field) {
    return true;
  }

  @Override
  public String toString() {
    return name;
  }
}
