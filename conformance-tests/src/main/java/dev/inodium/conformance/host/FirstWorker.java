package dev.inodium.conformance.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The first worker of a family: a child of the JVM, in a session of its own and so without a
 * terminal.
 */
public record FirstWorker(Process process, Worker worker) {
  static final int MAILBOX_FD = 3;

  public static FirstWorker start(Mailboxes mailboxes, ProcessBuilder.Redirect output)
      throws IOException {
    Process started = null;
    try (MemoryFile executable = new MemoryFile()) {
      Files.write(executable.path(), WorkerProgram.executable(MAILBOX_FD));
      Mailbox mailbox = mailboxes.take();
      mailbox.expectWorker();
      mailboxes.direct(mailbox);
      started =
          new ProcessBuilder(
                  "/bin/sh",
                  "-c",
                  "exec \"$0\" " + MAILBOX_FD + "<>\"$1\"",
                  executable.path().toString(),
                  mailboxes.path().toString())
              .redirectOutput(output)
              .redirectError(output)
              .start();
      Worker worker = new Worker(mailboxes, mailbox, (int) started.pid(), started::isAlive);
      worker.finish(Sys.EXECVEAT);
      worker.call(Sys.SETSID);
      return new FirstWorker(started, worker);
    } catch (IOException | RuntimeException e) {
      if (started != null) {
        started.destroyForcibly();
      }
      mailboxes.close();
      throw e;
    }
  }

  public void becomeRootOfUserNamespace() throws IOException {
    worker.call(Sys.UNSHARE, Supervisor.CLONE_NEWUSER);
    Path proc = Path.of("/proc/" + worker.pid);
    Files.writeString(proc.resolve("setgroups"), "deny");
    Files.writeString(proc.resolve("uid_map"), "0 " + Libc.call(Sys.GETEUID) + " 1");
    Files.writeString(proc.resolve("gid_map"), "0 " + Libc.call(Sys.GETEGID) + " 1");
  }
}
