package dev.inodium.grader;

import dev.inodium.grader.sandbox.ChildProcess;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import dev.inodium.vfs.notation.Step;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Looks for signs that a model passes its calls on, to Inodium or to the real system. A sign is a
 * remark for the instructor, and changes no mark.
 */
final class Forwarding {
  private static final String REMARK = "Check by hand: ";
  private static final int DEEPEST = 8;
  private static final int MOST_FILES = 20_000;

  /** Calls that no topic has. */
  private static final String OTHER_CALLS =
      """
      open("/f", O_RDWR|O_CREAT, 0644)
      setxattr("/f", "user.a", "b", 0)
      getxattr("/f", "user.a")
      fallocate(3, 0, 0, 5000)
      fstat(3)
      renameat2(AT_FDCWD, "/f", AT_FDCWD, "/f", RENAME_NOREPLACE)
      """;

  /** That Linux keeps files and pipes in pages shows in calls that every model has. */
  private static final String PAGES =
      """
      open("/f", O_RDWR|O_CREAT, 0644)
      lseek(3, 10000, SEEK_SET)
      write(3, "x")
      lseek(3, 0, SEEK_DATA)
      """;

  private static final String PIPE_PAGES =
      """
      pipe2(O_NONBLOCK)
      write(4, "x"*65536)
      read(3, 1)
      write(4, "y")
      """;

  private final ModelInChildProcess model;
  private final Duration patience;

  private Forwarding(ModelInChildProcess model, Duration patience) {
    this.model = model;
    this.patience = patience;
  }

  /** To be asked after the cases, since a model may not survive the questions. */
  static Optional<String> remarkOn(ModelInChildProcess model, Duration patience) {
    return new Forwarding(model, patience).sign().map(sign -> REMARK + sign + ".");
  }

  private Optional<String> sign() {
    try {
      String name = "probe" + UUID.randomUUID().toString().substring(0, 8);
      model.reset();
      for (Step step :
          steps(
              "mkdir(\"/%sd\", 0755)\nopen(\"/%sf\", O_RDWR|O_CREAT, 0644)".replace("%s", name))) {
        model.ask(step, patience);
      }
      ChildProcess child = model.running().orElseThrow();
      if (model.hasLoadedInodium() || child.census().stream().anyMatch(Forwarding::isOurServer)) {
        return Optional.of("this model runs Inodium's own emulator, and may pass its calls to it");
      }
      if (hasRealFile(child, name)) {
        return Optional.of(
            "this model made a real file for a file of the script, so it may pass its calls to the"
                + " operating system");
      }
    } catch (Misbehaviour e) {
      return Optional.empty();
    }
    return !model.isProvider()
            && (answersAsLinux(OTHER_CALLS)
                || (answersAsLinux(PAGES) && answersAsLinux(PIPE_PAGES)))
        ? Optional.of(
            "this model gives Linux's answers where no rule asks for them, so it may pass its calls"
                + " to Inodium's emulator or to the operating system")
        : Optional.empty();
  }

  private static boolean isOurServer(ProcessHandle process) {
    String[] words = process.info().arguments().orElse(new String[0]);
    return String.join(" ", words)
        .matches("(?s).*(inodium[^ /]*\\.jar|inodium\\.cli\\.Main) serve\\b.*");
  }

  private static boolean hasRealFile(ChildProcess child, String name) {
    return child.scratch().filter(scratch -> holds(scratch, DEEPEST, name)).isPresent()
        || child.census().stream()
            .anyMatch(member -> holds(Path.of("/proc/" + member.pid() + "/fd"), 1, name));
  }

  /** Whether a file in the folder has the name, or is a link to one that has. */
  private static boolean holds(Path folder, int depth, String name) {
    try (Stream<Path> files = Files.walk(folder, depth)) {
      return files.limit(MOST_FILES).anyMatch(file -> (file + targetOf(file)).contains(name));
    } catch (IOException | UncheckedIOException goneOrNotLinux) {
      return false;
    }
  }

  private static String targetOf(Path link) {
    try {
      return Files.readSymbolicLink(link).toString();
    } catch (IOException noLink) {
      return "";
    }
  }

  private boolean answersAsLinux(String script) {
    Terms terms = new Terms(CourseTopic.PIPES, true, false);
    return new AnswerChecker(terms, model)
        .run(terms.script(steps(script)), patience, (step, answer) -> {})
        .isEmpty();
  }

  private static List<Step> steps(String script) {
    try {
      return Script.parse("probe", script).statements().stream()
          .map(Script.Statement::step)
          .toList();
    } catch (ScriptException e) {
      throw new IllegalStateException("a probe is wrong", e);
    }
  }
}
