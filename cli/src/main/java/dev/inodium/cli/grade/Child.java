package dev.inodium.cli.grade;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.conformance.host.ContainedProcess;
import dev.inodium.kernel.trace.CallSite;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One life of a submission's process, with its output read in the background so that it can never
 * block the grader.
 */
final class Child implements AutoCloseable {
  /** For each script, on both streams together. */
  static final int MOST_OUTPUT = 1 << 20;

  private static final int MOST_PROCESSES = 64;
  private static final int ERRORS_KEPT = 1500;
  private static final long GLANCE_MILLIS = 20;
  private static final long CENSUS_NANOS = 200_000_000;

  private final Process process;
  private final long memoryBytes;
  private final @Nullable Path scratch;
  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();

  @SuppressWarnings("JdkObsolete") // Two threads use it.
  private final StringBuffer errors = new StringBuffer();

  private final AtomicInteger output = new AtomicInteger();
  private final Set<ProcessHandle> family = new HashSet<>();
  private final Thread errorReader;
  private long lastCensus = System.nanoTime();
  private final ExecutorService sender =
      Executors.newSingleThreadExecutor(task -> daemon(task, "input of a submission"));
  private boolean hasAnswered;

  Child(Submission submission, boolean contained, long memoryBytes) throws IOException {
    this.memoryBytes = memoryBytes;
    ProcessBuilder builder =
        new ProcessBuilder(submission.command())
            .directory(submission.directory().toAbsolutePath().toFile());
    scratch = contained ? null : Files.createTempDirectory("inodium");
    if (scratch != null) {
      builder.environment().put("TMPDIR", scratch.toString());
    }
    try {
      // The hard limit is only a backstop, since a JVM maps much more than it uses.
      process =
          contained
              ? ContainedProcess.start(builder, 2 * memoryBytes + (1L << 30))
              : builder.start();
    } catch (IOException e) {
      removeScratch();
      throw e;
    }
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    drain(
        process.getInputStream(),
        b -> {
          if (b != '\n') {
            line.write(b);
            return;
          }
          lines.add(line.toString(UTF_8).replace("\ufeff", "").strip());
          line.reset();
        });
    errorReader =
        drain(
            process.getErrorStream(),
            b ->
                errors
                    .append((char) b)
                    .delete(0, errors.length() > 2 * ERRORS_KEPT ? ERRORS_KEPT : 0));
  }

  private Thread drain(InputStream stream, IntConsumer sink) {
    Thread thread =
        daemon(
            () -> {
              try {
                for (int b = stream.read();
                    b >= 0 && output.incrementAndGet() <= MOST_OUTPUT;
                    b = stream.read()) {
                  sink.accept(b);
                }
              } catch (IOException stopped) {
                // The process was destroyed, which whoever waits for it sees.
              }
            },
            "output of a submission");
    thread.start();
    return thread;
  }

  private static Thread daemon(Runnable task, String name) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  /** Gives the next script its own allowance of output. */
  void beginScript() {
    output.updateAndGet(count -> count > MOST_OUTPUT ? count : 0);
    errors.setLength(0);
  }

  /** Sends a line and waits for one. */
  String exchange(String request, Duration patience) throws Misbehaviour {
    String surplus = lines.peek();
    if (surplus != null && hasAnswered) {
      throw noAnswer(surplus);
    }
    hasAnswered = true;
    try {
      // In the background, since a model that never reads would let the pipe fill.
      sender.execute(() -> send(request));
      return receive(patience);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Misbehaviour(Misbehaviour.Kind.TOO_SLOW, "grading was interrupted");
    }
  }

  private void send(String request) {
    try {
      process.getOutputStream().write((request + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException exited) {
      // Waiting for the answer finds out how it ended.
    }
  }

  private String receive(Duration patience) throws Misbehaviour, InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (true) {
      String line = lines.poll(GLANCE_MILLIS, TimeUnit.MILLISECONDS);
      requireWithinLimits();
      if (line != null) {
        return line;
      }
      if (!process.isAlive()) {
        errorReader.join(200);
        if (lines.isEmpty()) {
          throw exited();
        }
      } else if (System.nanoTime() - deadline > 0) {
        throw new Misbehaviour(
            Misbehaviour.Kind.TOO_SLOW,
            "it timed out, giving no answer in "
                + Reports.number(patience.toMillis() / 1000.0)
                + " s. Does it loop, or not flush its output?");
      }
    }
  }

  Misbehaviour noAnswer(String line) {
    return new Misbehaviour(
        Misbehaviour.Kind.NO_ANSWER,
        "it printed \""
            + CallSite.abridged(line)
            + "\", which is no answer. "
            + (line.matches("(-1\\W*|-)?E[A-Z0-9]+") && !line.equals("ERROR")
                ? "A failure is written like -1 ENOENT, or in JSON {\"error\":\"ENOENT\"}"
                : "Debug lines belong on standard error"));
  }

  private Misbehaviour exited() {
    long left = census().size();
    String said =
        new String(errors.toString().getBytes(StandardCharsets.ISO_8859_1), UTF_8).strip();
    return new Misbehaviour(
        Misbehaviour.Kind.EXITED,
        "it exited with status "
            + process.exitValue()
            + (left == 0 ? "" : ", and left child processes behind, which were killed")
            + (said.isEmpty()
                ? ""
                : ". Its last words on standard error:\n"
                    + said.substring(Math.max(0, said.length() - ERRORS_KEPT))));
  }

  private void requireWithinLimits() throws Misbehaviour {
    if (output.get() > MOST_OUTPUT) {
      throw new Misbehaviour(
          Misbehaviour.Kind.FLOODED,
          "it flooded its output with more than " + MOST_OUTPUT + " bytes in one script");
    }
    if (System.nanoTime() - lastCensus > CENSUS_NANOS) {
      Set<ProcessHandle> alive = census();
      if (alive.size() > MOST_PROCESSES) {
        throw new Misbehaviour(
            Misbehaviour.Kind.TOO_LARGE,
            "it left more than " + MOST_PROCESSES + " child processes running");
      }
      if (alive.stream().mapToLong(Child::residentBytes).sum() > memoryBytes) {
        throw new Misbehaviour(
            Misbehaviour.Kind.TOO_LARGE,
            "it used more than " + (memoryBytes >> 20) + " MiB of memory");
      }
    }
  }

  /**
   * Remembers every descendant, since without namespaces one that loses its parent cannot be found
   * again.
   */
  private Set<ProcessHandle> census() {
    process.descendants().forEach(family::add);
    if (scratch != null) {
      family.add(process.toHandle());
    }
    family.removeIf(member -> !member.isAlive());
    lastCensus = System.nanoTime();
    return family;
  }

  private static long residentBytes(ProcessHandle member) {
    try {
      return Pattern.compile("Rss(?:Anon|Shmem):\\s*(\\d+)")
          .matcher(
              Files.readString(
                  Path.of("/proc/" + member.pid() + "/status"), StandardCharsets.ISO_8859_1))
          .results()
          .mapToLong(kib -> Long.parseLong(kib.group(1)) << 10)
          .sum();
    } catch (IOException goneOrNotLinux) {
      return 0;
    }
  }

  @Override
  public void close() {
    if (scratch != null) {
      census().forEach(ProcessHandle::destroyForcibly);
    }
    process.destroyForcibly();
    sender.shutdownNow();
    removeScratch();
  }

  private void removeScratch() {
    try (Stream<Path> files = scratch == null ? Stream.empty() : Files.walk(scratch)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException | UncheckedIOException e) {
      // What a submission has made impossible to remove must not stop the grading.
    }
  }
}
