package dev.inodium.grader.sandbox;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A student's program with all that it starts, in the sandbox if there is one. */
public final class ChildProcess implements AutoCloseable {
  private static final Set<ChildProcess> RUNNING = ConcurrentHashMap.newKeySet();

  /**
   * Shared by those who start or close a child. A JVM that is told to end takes it for good, so
   * that no model is started again, and none is blamed for having been killed.
   */
  private static final ReadWriteLock LIFE = new ReentrantReadWriteLock();

  static {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  LIFE.writeLock().lock();
                  RUNNING.forEach(ChildProcess::close);
                },
                "end of all submissions"));
  }

  private static final Pattern SECRET =
      Pattern.compile("(?i)TOKEN|SECRET|PASSW|CREDENTIAL|(^|_)(KEY|APIKEY|AUTH)(_|$)");

  private final Process process;
  private final @Nullable TemporaryFolder scratch;
  private final Set<ProcessHandle> family = ConcurrentHashMap.newKeySet();

  /** Without a view there is no sandbox. */
  public static ChildProcess start(
      List<String> command, Path directory, Optional<View> view, long memoryBytes)
      throws IOException {
    LIFE.readLock().lock();
    try {
      ProcessBuilder builder =
          new ProcessBuilder(command).directory(directory.toAbsolutePath().toFile());
      builder.environment().keySet().removeIf(name -> SECRET.matcher(name).find());
      ChildProcess child = new ChildProcess(builder, view, memoryBytes);
      RUNNING.add(child);
      return child;
    } finally {
      LIFE.readLock().unlock();
    }
  }

  private ChildProcess(ProcessBuilder builder, Optional<View> view, long memoryBytes)
      throws IOException {
    if (view.isPresent()) {
      scratch = null;
      // The hard limit is only a backstop, since a JVM maps much more than it uses.
      process = ContainedProcess.start(builder, view.get(), 2 * memoryBytes + (1L << 30));
      return;
    }
    scratch = new TemporaryFolder();
    builder.environment().put("TMPDIR", scratch.path().toString());
    try {
      process = builder.start();
    } catch (IOException e) {
      scratch.close();
      throw e;
    }
  }

  public Process process() {
    return process;
  }

  /** Where the grader finds what the program has as {@code TMPDIR}, while it runs. */
  public Optional<Path> scratch() {
    return scratch != null
        ? Optional.of(scratch.path())
        : census().stream()
            .findFirst()
            .map(member -> Path.of("/proc/" + member.pid() + "/root" + Containment.SCRATCH));
  }

  /**
   * Those of its processes that are alive. Remembers every descendant, since without namespaces one
   * that loses its parent cannot be found again.
   */
  public Set<ProcessHandle> census() {
    process.descendants().forEach(family::add);
    if (scratch != null) {
      family.add(process.toHandle());
    }
    family.removeIf(member -> !member.isAlive());
    return family;
  }

  public static long residentBytes(ProcessHandle member) {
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
    LIFE.readLock().lock();
    try {
      if (scratch != null) {
        census().forEach(ProcessHandle::destroyForcibly);
      }
      // Until it is dead, it could add to the scratch folder.
      process.destroyForcibly().waitFor(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      if (scratch != null) {
        scratch.close();
      }
      RUNNING.remove(this);
      LIFE.readLock().unlock();
    }
  }
}
