package dev.inodium.grader;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.grader.sandbox.ChildProcess;
import dev.inodium.shell.text.Words;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One life of a submission's process, with its output read so that it can never block the grader.
 */
final class SubmissionProcess implements AutoCloseable {
  /** For each script, on both streams together. */
  static final int MOST_OUTPUT = 1 << 20;

  private static final int MOST_PROCESSES = 64;
  private static final int ERRORS_KEPT = 1500;
  private static final int ERROR_LINES_KEPT = 30;
  private static final long GLANCE_MILLIS = 20;
  private static final long CENSUS_NANOS = 200_000_000;

  private final ChildProcess child;
  private final Process process;
  private final long memoryBytes;
  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();
  private final StringBuilder errors = new StringBuilder();
  private final AtomicInteger output = new AtomicInteger();
  private final Thread outputReader;
  private long lastCensus = System.nanoTime();
  private final ExecutorService sender =
      Executors.newSingleThreadExecutor(task -> daemon(task, "input of a submission"));
  private boolean hasAnswered;

  SubmissionProcess(ChildProcess child, long memoryBytes) {
    this.child = child;
    this.process = child.process();
    this.memoryBytes = memoryBytes;
    outputReader = daemon(this::readOutput, "output of a submission");
    outputReader.start();
  }

  private void readOutput() {
    InputStream stream = process.getInputStream();
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    try {
      for (int b = stream.read();
          b >= 0 && output.incrementAndGet() <= MOST_OUTPUT;
          b = stream.read()) {
        if (b == '\n') {
          lines.add(line.toString(UTF_8).replace("\ufeff", "").strip());
          line.reset();
        } else {
          line.write(b);
        }
      }
    } catch (IOException stopped) {
      // The process was destroyed, which whoever waits for it sees.
    }
  }

  /** Not in the background, so that what was written before an answer is always there with it. */
  private void readErrors() {
    try {
      InputStream stream = process.getErrorStream();
      byte[] bytes = stream.readNBytes(stream.available());
      output.addAndGet(bytes.length);
      errors.append(new String(bytes, StandardCharsets.ISO_8859_1));
      errors.delete(0, Math.max(0, errors.length() - ERRORS_KEPT - 1));
    } catch (IOException stopped) {
      // The process was destroyed.
    }
  }

  /** The end of what it has written to standard error in this script. */
  String errors() {
    readErrors();
    List<String> said =
        new String(errors.toString().getBytes(StandardCharsets.ISO_8859_1), UTF_8)
            .stripTrailing()
            .lines()
            .toList();
    int dropped = Math.max(0, said.size() - ERROR_LINES_KEPT);
    return ((dropped > 0 || errors.length() > ERRORS_KEPT) ? "...\n" : "")
        + String.join("\n", said.subList(dropped, said.size()));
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
      readErrors();
      requireWithinLimits();
      if (line != null) {
        return line;
      }
      if (!process.isAlive()) {
        outputReader.join(200);
        if (lines.isEmpty()) {
          throw exited();
        }
      } else if (System.nanoTime() - deadline > 0) {
        throw new Misbehaviour(
            Misbehaviour.Kind.TOO_SLOW,
            "it timed out, giving no answer in "
                + ReportText.number(patience.toMillis() / 1000.0)
                + " s. Does it loop, or not flush its output?");
      }
    }
  }

  Misbehaviour noAnswer(String line) {
    return new Misbehaviour(
        Misbehaviour.Kind.NO_ANSWER,
        "it printed \""
            + Words.abridged(line)
            + "\", which is no answer. "
            + (line.matches("(-1\\W*|-)?E[A-Z0-9]+") && !line.equals("ERROR")
                ? "A failure is written like -1 ENOENT, or in JSON {\"error\":\"ENOENT\"}"
                : "Debug lines belong on standard error"));
  }

  private Misbehaviour exited() {
    long left = child.census().size();
    return new Misbehaviour(
        Misbehaviour.Kind.EXITED,
        "it exited with status "
            + process.exitValue()
            + (left == 0 ? "" : ", and left child processes behind, which were killed"));
  }

  private void requireWithinLimits() throws Misbehaviour {
    if (output.get() > MOST_OUTPUT) {
      throw new Misbehaviour(
          Misbehaviour.Kind.FLOODED,
          "it flooded its output with more than " + MOST_OUTPUT + " bytes in one script");
    }
    if (System.nanoTime() - lastCensus > CENSUS_NANOS) {
      Set<ProcessHandle> alive = child.census();
      lastCensus = System.nanoTime();
      if (alive.size() > MOST_PROCESSES) {
        throw new Misbehaviour(
            Misbehaviour.Kind.TOO_LARGE,
            "it left more than " + MOST_PROCESSES + " child processes running");
      }
      if (alive.stream().mapToLong(ChildProcess::residentBytes).sum() > memoryBytes) {
        throw new Misbehaviour(
            Misbehaviour.Kind.TOO_LARGE,
            "it used more than " + (memoryBytes >> 20) + " MiB of memory");
      }
    }
  }

  ChildProcess child() {
    return child;
  }

  @Override
  public void close() {
    sender.shutdownNow();
    child.close();
  }
}
