package dev.inodium.junit;

import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.ResultPrinter;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Remembers the last calls, and where each descriptor was opened. */
final class Recorder implements Interceptor {
  private static final int MOST_CALLS = 40;
  private static final int WIDTH = 160;
  private static final Set<String> OPENING =
      Set.of(
          "open",
          "openat",
          "creat",
          "dup",
          "dup2",
          "dup3",
          "F_DUPFD",
          "F_DUPFD_CLOEXEC",
          "pipe",
          "pipe2");

  private record Made(Step step, Result result) {}

  private record Slot(int pid, int fd) {}

  /** The stack trace of the call that opened a descriptor. */
  private static final class OpenedHere extends Exception {
    private static final long serialVersionUID = 1;
    private final transient UnixProcess process;
    private final transient Call call;
    private final int fd;

    OpenedHere(UnixProcess process, Call call, int fd) {
      this.process = process;
      this.call = call;
      this.fd = fd;
    }

    boolean isStillOpen() {
      try {
        process.fcntlGetFd(fd);
        return true;
      } catch (ErrnoException closed) {
        return false;
      }
    }

    /** A writable mapping holds a descriptor, and Java has no way to unmap it. */
    boolean isOfMapping() {
      return Stream.of(getStackTrace())
          .anyMatch(frame -> frame.getClassName().equals("dev.inodium.nio.channel.Mappings"));
    }

    /**
     * As a plain exception, whose trace starts where the caller left the JDK's or Inodium's API.
     */
    Throwable report() {
      Throwable report =
          new Exception("Descriptor " + fd + " was opened by " + new Step(process.pid(), call));
      report.setStackTrace(
          Stream.of(getStackTrace())
              .dropWhile(
                  frame ->
                      frame
                          .getClassName()
                          .matches(
                              "(dev\\.inodium\\.(vfs|nio\\.\\w+)\\.|jdk\\.|java\\.lang\\.).*|.*\\.Recorder"))
              .toArray(StackTraceElement[]::new));
      return report;
    }
  }

  private final Deque<Made> last = new ArrayDeque<>();
  private final Map<Slot, OpenedHere> opened = new LinkedHashMap<>();
  private long count;

  @Override
  public Result intercept(UnixProcess process, Call call) {
    Result result = call.invoke(process);
    synchronized (this) {
      if (++count > MOST_CALLS) {
        last.removeFirst();
      }
      last.addLast(new Made(new Step(process.pid(), call), result));
      if (result instanceof Result.Success success && OPENING.contains(call.name())) {
        for (int fd :
            success.value() instanceof PipeEnds ends
                ? List.of(ends.read(), ends.write())
                : List.of((Integer) success.value())) {
          opened.put(new Slot(process.pid(), fd), new OpenedHere(process, call, fd));
        }
      }
    }
    return result;
  }

  /**
   * Asks the kernel which are still open, since close is only one of the ways to lose a descriptor.
   */
  List<Throwable> leaks() {
    List<OpenedHere> all;
    synchronized (this) {
      all = List.copyOf(opened.values());
    }
    return all.stream()
        .filter(opening -> opening.isStillOpen() && !opening.isOfMapping())
        .map(OpenedHere::report)
        .toList();
  }

  synchronized String lastCalls() {
    StringBuilder text =
        new StringBuilder("# the last " + last.size() + " of " + count + " calls\n");
    ResultPrinter printer = new ResultPrinter();
    for (Made made : last) {
      text.append(shorten(made.step.toString()))
          .append(" = ")
          .append(shorten(printer.print(made.step.call(), made.result)))
          .append('\n');
      if (made.result instanceof Result.Failure failure && !failure.reason().isEmpty()) {
        text.append("# ").append(failure.reason()).append('\n');
      }
    }
    return text.toString();
  }

  private static String shorten(String text) {
    return text.length() <= WIDTH
        ? text
        : text.substring(0, WIDTH * 3 / 4) + "..." + text.substring(text.length() - WIDTH / 4);
  }
}
