package dev.inodium.conformance.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The first agent of a family: a child of the JVM, in a session of its own and so without a
 * terminal.
 */
record Sentinel(Process process, Agent agent) {
  static final int MAILBOX_FD = 3;

  static Sentinel start(Mailboxes mailboxes, ProcessBuilder.Redirect output) throws IOException {
    Process started = null;
    try (MemoryFile executable = new MemoryFile()) {
      Files.write(executable.path(), AgentProgram.executable(MAILBOX_FD));
      Mailbox mailbox = mailboxes.take();
      mailbox.expectAgent();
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
      Agent agent = new Agent(mailboxes, mailbox, (int) started.pid(), started::isAlive);
      agent.finish(Sys.EXECVEAT);
      agent.call(Sys.SETSID);
      return new Sentinel(started, agent);
    } catch (IOException | RuntimeException e) {
      if (started != null) {
        started.destroyForcibly();
      }
      mailboxes.close();
      throw e;
    }
  }

  void becomeRootOfUserNamespace() throws IOException {
    agent.call(Sys.UNSHARE, Supervisor.CLONE_NEWUSER);
    Path proc = Path.of("/proc/" + agent.pid);
    Files.writeString(proc.resolve("setgroups"), "deny");
    Files.writeString(proc.resolve("uid_map"), "0 " + Libc.call(Sys.GETEUID) + " 1");
    Files.writeString(proc.resolve("gid_map"), "0 " + Libc.call(Sys.GETEGID) + " 1");
  }
}
