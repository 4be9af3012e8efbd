package dev.inodium.fuse.mount;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A shell that has entered a {@link Keeper}'s namespaces once, and starts one program after another
 * in them. Entering them for each would take longer than a short check does. The shell itself stays
 * outside the pid namespace, so stopping the programs spares it.
 */
final class Launcher implements AutoCloseable {
  private static final Charset ARGUMENTS = Charset.forName(System.getProperty("sun.jnu.encoding"));

  private final Process shell;
  private volatile @Nullable Program running;

  /** The words before the shell are those that enter the namespaces. */
  Launcher(List<String> enter) throws IOException {
    ProcessBuilder builder = new ProcessBuilder();
    builder.command().addAll(enter);
    builder.command().add("/bin/sh");
    shell = builder.start();
    // Standard error is kept for exit statuses, which the shell's own remarks must not join.
    send("exec 3>&2 2>/dev/null");
    Thread reader = new Thread(this::readStatuses, "inodium launcher");
    reader.setDaemon(true);
    reader.start();
  }

  /** Starts a program, once the last has ended. Its standard error joins its output. */
  Process start(List<String> command, Map<String, String> variables, Path input)
      throws IOException {
    Program program = new Program();
    running = program;
    send(
        "(export "
            + quoted(variables.entrySet().stream().map(Object::toString).toList())
            + "; exec "
            + quoted(command)
            + " 2>&1 3>&- <"
            + quoted(List.of(input.toString()))
            + "); echo $? >&3");
    return program;
  }

  private static String quoted(List<String> words) {
    return words.stream()
        .map(word -> "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }

  private void send(String line) throws IOException {
    shell.getOutputStream().write((line + "\n").getBytes(ARGUMENTS));
    shell.getOutputStream().flush();
  }

  private void readStatuses() {
    String lost = "it has been killed";
    try (BufferedReader statuses = shell.errorReader(UTF_8)) {
      for (String line = statuses.readLine(); line != null; line = statuses.readLine()) {
        Program program = running;
        if (program != null && line.matches("\\d{1,3}")) {
          program.status = Integer.parseInt(line);
          program.ended.countDown();
        } else {
          lost = line;
        }
      }
    } catch (IOException e) {
      lost = e.toString();
    }
    // Closed first, so that a program that is started from now on fails in send.
    closeInput();
    Program program = running;
    if (program != null) {
      program.lost = lost;
      program.ended.countDown();
    }
  }

  private void closeInput() {
    try {
      shell.getOutputStream().close();
    } catch (IOException alreadyGone) {
      // That is all that closing is for.
    }
  }

  /** The shell ends as soon as its program has. */
  @Override
  public void close() {
    closeInput();
  }

  private final class Program extends Process {
    final CountDownLatch ended = new CountDownLatch(1);
    volatile int status = -1;
    volatile String lost = "";

    @Override
    public InputStream getInputStream() {
      return new FilterInputStream(shell.getInputStream()) {
        @Override
        public void close() {} // The next program writes to the same pipe.
      };
    }

    @Override
    public InputStream getErrorStream() {
      return InputStream.nullInputStream();
    }

    @Override
    public OutputStream getOutputStream() {
      return OutputStream.nullOutputStream();
    }

    @Override
    public boolean isAlive() {
      return ended.getCount() > 0;
    }

    @Override
    public boolean waitFor(long timeout, TimeUnit unit) throws InterruptedException {
      return ended.await(timeout, unit);
    }

    @Override
    public int waitFor() throws InterruptedException {
      ended.await();
      return exitValue();
    }

    @Override
    public int exitValue() {
      if (isAlive()) {
        throw new IllegalThreadStateException("the program has not ended");
      }
      if (status < 0) {
        throw new IllegalStateException("the shell that starts the checks has ended: " + lost);
      }
      return status;
    }

    @Override
    public void destroy() {
      shell.children().forEach(ProcessHandle::destroyForcibly);
    }
  }
}
