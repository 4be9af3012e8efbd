package dev.inodium.fuse.run;

import dev.inodium.fuse.mount.Keeper;
import dev.inodium.fuse.server.Attachment;
import dev.inodium.fuse.server.Caching;
import dev.inodium.fuse.server.Server;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A mount on which one kernel after another is the working directory of programs. For one thread.
 */
final class Workspace implements AutoCloseable {
  private static final String ENTER = "cd \"$1\" || exit 125; shift; ";

  /**
   * How a program ended.
   *
   * @param leftChildren whether processes that it had started were still running, and were killed
   */
  record Ending(int status, boolean timedOut, boolean leftChildren) {}

  final Keeper keeper;

  private final Server server;

  Workspace(@Nullable Workspace sibling) throws IOException {
    keeper = Keeper.start(sibling == null ? null : sibling.keeper);
    server = Server.ofFrame(keeper.device(), keeper.uid(), keeper.gid());
  }

  Attachment attach(UnixProcess process, Caching caching) throws ErrnoException {
    return server.attach(process, caching);
  }

  ProcessBuilder program(List<String> command) {
    return shell("exec \"$@\"", command, /* keepsPowers= */ false);
  }

  /** A shell command, whose arguments are {@code $1} and so on. */
  ProcessBuilder shell(String script, List<String> arguments, boolean keepsPowers) {
    return keeper.command(inWorkingDirectory(script, arguments), keepsPowers);
  }

  /** A shell command that runs thousands of times. Its standard error joins its output. */
  Output.Start check(
      String script, List<String> arguments, Map<String, String> variables, Path input) {
    return () -> keeper.launch(inWorkingDirectory(script, arguments), variables, input);
  }

  private List<String> inWorkingDirectory(String script, List<String> arguments) {
    List<String> words =
        new ArrayList<>(
            List.of(
                "/bin/sh",
                "-c",
                ENTER + script,
                "sh",
                keeper.mountPoint().resolve(Server.WORK).toString()));
    words.addAll(arguments);
    return words;
  }

  /** Runs a program to its end or its time limit, and then stops whatever it has started. */
  Ending run(Output.Start program, Output output, @Nullable Duration limit)
      throws IOException, InterruptedException {
    long began = System.nanoTime();
    Process process = output.start(program);
    boolean timedOut = false;
    boolean leftChildren;
    try {
      while (!timedOut && !process.waitFor(output.drain() ? 0 : 10, TimeUnit.MILLISECONDS)) {
        timedOut =
            output.isHopeless() || (limit != null && System.nanoTime() - began > limit.toNanos());
      }
    } finally {
      leftChildren = keeper.stopPrograms() && !timedOut;
      // One that has cleared its environment cannot be found without a namespace.
      if (process.isAlive() && !process.waitFor(1, TimeUnit.SECONDS)) {
        process.destroyForcibly();
      }
      output.finish();
    }
    return new Ending(process.waitFor(), timedOut, leftChildren);
  }

  @Override
  public void close() throws IOException {
    try {
      keeper.close();
    } finally {
      server.stop();
    }
  }
}
