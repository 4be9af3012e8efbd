package dev.inodium.grader.sandbox;

import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.conformance.HostUnavailableException;
import dev.inodium.conformance.host.FirstWorker;
import dev.inodium.conformance.host.Host;
import dev.inodium.conformance.host.Mailbox;
import dev.inodium.conformance.host.Mailboxes;
import dev.inodium.conformance.host.Structs;
import dev.inodium.conformance.host.Supervisor;
import dev.inodium.conformance.host.Sys;
import dev.inodium.conformance.host.Worker;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileCalls;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A program that runs without a network, and can write nowhere but in a scratch folder of 64 MiB
 * that {@code TMPDIR} names. It reads what its {@link View} shows. It dies, with all that it has
 * started, when it is destroyed or when the thread that started it ends.
 */
public final class ContainedProcess extends Process {
  private static final int CLONE_NEWIPC = 0x08000000;
  private static final int CLONE_NEWNET = 0x40000000;
  private static final int CLOSE_RANGE_CLOEXEC = 4;
  private static final int WNOHANG = 1;
  private static final int ATTEMPTS = 3;

  private final Mailboxes mailboxes;
  private final Process firstWorker;
  private final Worker init;
  private final int pid;
  private @Nullable Integer status;

  private ContainedProcess(Mailboxes mailboxes, Process firstWorker, Worker init, int pid) {
    this.mailboxes = mailboxes;
    this.firstWorker = firstWorker;
    this.init = init;
    this.pid = pid;
  }

  /**
   * Starts the builder's command, with its directory and environment, and with pipes for all three
   * streams.
   *
   * @param memoryBytes the most private memory that any one of its processes may map
   * @throws HostUnavailableException if this machine has no namespaces for it
   */
  public static Process start(ProcessBuilder builder, View view, long memoryBytes) {
    Host.requirePlatform(HostUnavailableException::new);
    for (int attempt = 1; ; attempt++) {
      try {
        return startOnce(builder, view, memoryBytes);
      } catch (HostUnavailableException e) {
        // A busy machine can fail one start, which should cost no student a row.
        if (attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  /**
   * One at a time: a child that another thread has forked holds the file of this one's program open
   * for writing until it execs, and until then that program cannot be run (ETXTBSY).
   */
  private static synchronized FirstWorker startFirstWorker(Mailboxes mailboxes) throws IOException {
    return FirstWorker.start(mailboxes, ProcessBuilder.Redirect.PIPE);
  }

  private static Process startOnce(ProcessBuilder builder, View view, long memoryBytes) {
    try {
      Mailboxes mailboxes = new Mailboxes();
      FirstWorker firstWorker = startFirstWorker(mailboxes);
      try {
        return launch(mailboxes, firstWorker, builder, view, memoryBytes);
      } catch (IOException | RuntimeException e) {
        firstWorker.process().destroyForcibly();
        mailboxes.close();
        throw e;
      }
    } catch (IOException | LinkageError e) {
      throw new HostUnavailableException(
          "there are no namespaces to contain a program in (" + e.getMessage() + ")", e);
    }
  }

  private static Process launch(
      Mailboxes mailboxes,
      FirstWorker firstWorker,
      ProcessBuilder builder,
      View view,
      long memoryBytes)
      throws IOException {
    Worker first = firstWorker.worker();
    boolean hasEveryId = Host.isRootOfManyIds();
    if (!hasEveryId) {
      firstWorker.becomeRootOfUserNamespace();
    }
    first.call(Sys.PRCTL, Supervisor.PR_SET_PDEATHSIG, Worker.SIGKILL);
    Worker init =
        first.fork(Supervisor.CLONE_NEWPID | Supervisor.CLONE_NEWNS | CLONE_NEWNET | CLONE_NEWIPC);
    init.call(Sys.PRCTL, Supervisor.PR_SET_PDEATHSIG, Worker.SIGKILL);
    Containment.prepareFiles(init, view);
    Worker program = Containment.forkPowerless(init, hasEveryId, memoryBytes);
    for (Worker bystander : List.of(first, init)) {
      bystander.call(Sys.CLOSE_RANGE, 0, Integer.MAX_VALUE, 0);
    }
    program.call(Sys.CLOSE_RANGE, 3, Integer.MAX_VALUE, CLOSE_RANGE_CLOEXEC);
    program.call(
        Sys.CHDIR, Objects.requireNonNullElse(builder.directory(), new File("")).getAbsolutePath());

    Map<String, String> environment = new TreeMap<>(builder.environment());
    environment.put("TMPDIR", Containment.SCRATCH);
    environment.put("XDG_CACHE_HOME", Containment.SCRATCH);
    // The shell searches the PATH, and says so if the command is not there.
    List<String> command =
        Stream.concat(Stream.of("sh", "-c", "exec \"$@\"", "sh"), builder.command().stream())
            .toList();
    ByteBuffer strings = program.mailbox.data(FileCalls.MAX_READ);
    ByteBuffer arguments = pointers(program, strings, command);
    ByteBuffer variables =
        pointers(
            program,
            strings,
            environment.entrySet().stream()
                .map(pair -> pair.getKey() + "=" + pair.getValue())
                .toList());
    program.mailbox.post(Sys.EXECVEAT, null, AT_FDCWD, "/bin/sh", arguments, variables, 0);
    return new ContainedProcess(mailboxes, firstWorker.process(), init, program.pid);
  }

  private static ByteBuffer pointers(Worker worker, ByteBuffer strings, List<String> texts) {
    long[] addresses = new long[texts.size() + 1];
    for (int i = 0; i < texts.size(); i++) {
      addresses[i] = worker.mailbox.dataAddress() + strings.position();
      strings.put(texts.get(i).getBytes(UTF_8)).put((byte) 0);
    }
    return Structs.longs(addresses);
  }

  @Override
  public OutputStream getOutputStream() {
    return firstWorker.getOutputStream();
  }

  @Override
  public InputStream getInputStream() {
    return firstWorker.getInputStream();
  }

  @Override
  public InputStream getErrorStream() {
    return firstWorker.getErrorStream();
  }

  /** The program and all that it has started, even what has lost its parent. */
  @Override
  public Stream<ProcessHandle> descendants() {
    return firstWorker.children().flatMap(ProcessHandle::descendants);
  }

  @Override
  public synchronized int exitValue() {
    try {
      if (status == null && init.call(Sys.WAIT4, pid, Mailbox.DATA, WNOHANG, 0) == pid) {
        int word = init.mailbox.data(4).getInt(0);
        status = (word & 0x7f) == 0 ? word >> 8 : 128 + (word & 0x7f);
      }
    } catch (ErrnoException destroyed) {
      status = 128 + Worker.SIGKILL;
    }
    if (status == null) {
      throw new IllegalThreadStateException("the process has not exited");
    }
    return status;
  }

  @Override
  public int waitFor() throws InterruptedException {
    while (!waitFor(1, TimeUnit.DAYS)) {
      Thread.onSpinWait();
    }
    return exitValue();
  }

  @Override
  public synchronized void destroy() {
    if (!init.isKilled()) {
      init.markKilled();
      status = Objects.requireNonNullElse(status, 128 + Worker.SIGKILL);
      firstWorker.destroyForcibly();
      mailboxes.close();
    }
  }
}
