package dev.inodium.grader.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.grader.sandbox.ChildProcess;
import dev.inodium.grader.sandbox.View;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.commons.io.IOUtils;

/**
 * Runs a student's Makefile, once. It is the student's code, so it runs in the sandbox, on a copy
 * in the scratch folder, and what it has made comes back as a tar file on its standard output.
 */
record MakeBuild(Optional<View> sandbox, long memoryBytes) {
  private static final int MOST_SECONDS = 120;
  private static final int LOG_KEPT = 1500;
  private static final String PROGRAMS = ".programs";

  /** -B, since what is there already may have been built for another machine. */
  private static final String SCRIPT =
      """
      set -e
      cp -R . "$TMPDIR/copy"
      cd "$TMPDIR/copy"
      chmod -R u+w .
      find . -type f -exec touch -t 200001010000 {} +
      touch -t 200101010000 "$TMPDIR/before"
      make -B -s -C "$1" >&2 </dev/null
      find . -type f -perm -u+x -newer "$TMPDIR/before" >"$TMPDIR/programs"
      mv "$TMPDIR/programs" .programs
      exec tar cf - .
      """;

  /** Builds the Makefile in {@code folder}, which is in {@code root}, into a new folder. */
  Submission build(Path root, Path folder, Path built) throws IOException, NoModel {
    Path tar = built.resolveSibling("built.tar");
    String inside = "./" + root.relativize(folder);
    try (ChildProcess child =
        ChildProcess.start(
            List.of("sh", "-c", SCRIPT, "sh", inside),
            root,
            sandbox.map(view -> view.withOwn(List.of(root))),
            memoryBytes)) {
      run(child.process(), tar);
    }
    try {
      Archives.ofSubmission().unpack(tar, built);
    } catch (Archives.Refused e) {
      throw new NoModel("What make has built cannot be used: " + e.getMessage() + ".");
    }
    Path program = programIn(built);
    return new Submission(
        List.of(program.toString()), built.resolve(inside).normalize(), false, List.of(built));
  }

  private static void run(Process make, Path tar) throws IOException, NoModel {
    Future<String> log = inBackground(() -> startOf(make.getErrorStream()));
    Future<Long> copied =
        inBackground(
            () -> {
              try (OutputStream out = Files.newOutputStream(tar)) {
                return IOUtils.copyLarge(make.getInputStream(), out, 0, Archives.MOST_BYTES);
              }
            });
    try {
      if (!make.waitFor(MOST_SECONDS, TimeUnit.SECONDS)) {
        throw new NoModel("make did not finish in " + MOST_SECONDS + " seconds.");
      }
      if (make.exitValue() != 0) {
        throw new NoModel("make failed:\n" + log.get(MOST_SECONDS, TimeUnit.SECONDS));
      }
      copied.get(MOST_SECONDS, TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      throw new NoModel("make left a process running.");
    } catch (ExecutionException e) {
      throw new IOException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("grading was interrupted", e);
    }
  }

  /** The first error is the one to mend. */
  private static String startOf(InputStream stream) throws IOException {
    byte[] start = stream.readNBytes(LOG_KEPT);
    return new String(start, UTF_8).strip() + (IOUtils.consume(stream) > 0 ? "\n..." : "");
  }

  private static <T> Future<T> inBackground(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(task, "output of make");
    thread.setDaemon(true);
    thread.start();
    return task;
  }

  private static Path programIn(Path built) throws IOException, NoModel {
    Path list = built.resolve(PROGRAMS);
    List<Path> programs =
        new String(Files.exists(list) ? Files.readAllBytes(list) : new byte[0], UTF_8)
            .lines()
            .map(name -> built.resolve(name).normalize())
            .filter(file -> file.startsWith(built) && Files.isRegularFile(file))
            .sorted()
            .toList();
    for (String name : List.of("model", "main", ".*", "(?!.*(test|\\.so)).*")) {
      if (Folders.named(programs, name).size() == 1) {
        return Folders.named(programs, name).get(0);
      }
    }
    throw new NoModel(
        "make built "
            + (programs.isEmpty() ? "no program" : Folders.listing(built, programs))
            + ". Its first target should build one that is called model.");
  }
}
