package dev.inodium.conformance.host;

import static dev.inodium.vfs.Errno.ESRCH;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.OpenFlags;
import java.util.function.BooleanSupplier;

/** One real process that makes the system calls it is told to, one at a time. */
public final class Worker {
  public static final int SIGKILL = 9;
  static final int SIGUSR1 = 10;

  private static final int SIGCHLD = 17;
  private static final long POLL_NANOS = 5_000_000;

  public final Mailbox mailbox;

  /** In the pid namespace of the process that forked it. */
  public final int pid;

  private final Mailboxes mailboxes;
  private final BooleanSupplier backendIsRunning;
  private volatile boolean killed;

  Worker(Mailboxes mailboxes, Mailbox mailbox, int pid, BooleanSupplier backendIsRunning) {
    this.mailboxes = mailboxes;
    this.mailbox = mailbox;
    this.pid = pid;
    this.backendIsRunning = backendIsRunning;
  }

  /** Makes a call that does not wait for another process. */
  public long call(Sys sys, Object... arguments) throws ErrnoException {
    mailbox.post(sys, null, arguments);
    return finish(sys);
  }

  /** Waits for the call that was posted, and gives its result. */
  long finish(Sys sys) throws ErrnoException {
    while (!mailbox.awaitAnswer(POLL_NANOS)) {
      requireAlive();
    }
    if (mailbox.result() < 0 && mailbox.result() > -4096) {
      throw sys.failure(mailbox.result());
    }
    return mailbox.result();
  }

  void requireAlive() throws ErrnoException {
    if (killed || !backendIsRunning.getAsBoolean()) {
      throw ESRCH.because("the process has ended").in("call");
    }
  }

  /** Says that it will not answer again. */
  public void markKilled() {
    killed = true;
  }

  public boolean isKilled() {
    return killed;
  }

  public Worker fork(int cloneFlags) throws ErrnoException {
    Mailbox forChild = mailboxes.take();
    forChild.expectWorker();
    mailbox.post(Sys.CLONE, forChild, cloneFlags | SIGCHLD);
    try {
      Worker child = new Worker(mailboxes, forChild, (int) finish(Sys.CLONE), backendIsRunning);
      child.finish(Sys.CLONE);
      return child;
    } catch (ErrnoException e) {
      // If this worker was killed, a child may exist and still be using the mailbox.
      if (e.errno() != ESRCH) {
        mailboxes.giveBack(forChild);
      }
      throw e;
    }
  }

  /** Lets SIGUSR1 interrupt a call. An exec undoes this. */
  void catchInterrupts() throws ErrnoException {
    int hasRestorer = 0x04000000;
    call(
        Sys.RT_SIGACTION,
        SIGUSR1,
        Structs.longs(WorkerProgram.HANDLER, hasRestorer, WorkerProgram.RETURN_FROM_HANDLER, 0),
        0,
        8);
  }

  /** Opens a file under a chosen descriptor. */
  void openAs(int fd, String path, OpenFlags flags) throws ErrnoException {
    long opened = call(Sys.OPENAT, AT_FDCWD, path, flags);
    if (opened != fd) {
      call(Sys.DUP2, opened, fd);
      call(Sys.CLOSE, opened);
    }
  }
}
