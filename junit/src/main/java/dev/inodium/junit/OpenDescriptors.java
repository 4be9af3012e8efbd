package dev.inodium.junit;

import dev.inodium.nio.jdk.Unobserved;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Where each descriptor of a disk was opened, and who has to close it. */
final class OpenDescriptors {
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

  private record Slot(int pid, int fd) {}

  /** The stack trace of the call that opened a descriptor. */
  private static final class OpenedHere extends Exception {
    private static final long serialVersionUID = 1;
    private final transient UnixProcess process;
    private final transient Call call;
    private final transient Caller keeper;
    private final int fd;

    OpenedHere(Caller keeper, UnixProcess process, Call call, int fd) {
      super(null, null, false, /* writableStackTrace= */ !keeper.allowsLeaks);
      this.keeper = keeper;
      this.process = process;
      this.call = call;
      this.fd = fd;
    }

    boolean isStillOpen() {
      try {
        Unobserved.of(process).fcntlGetFd(fd);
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
                              "(dev\\.inodium\\.(vfs|(nio|agent)\\.\\w+)\\.|jdk\\.|java\\.lang\\.).*|.*\\.(Disk|OpenDescriptors)"))
              .toArray(StackTraceElement[]::new));
      return report;
    }
  }

  private final Map<Slot, OpenedHere> opened = new LinkedHashMap<>();

  void note(Caller keeper, UnixProcess process, Call call, Result result) {
    if (result instanceof Result.Success success && OPENING.contains(call.name())) {
      for (int fd :
          success.value() instanceof PipeEnds ends
              ? List.of(ends.read(), ends.write())
              : List.of((Integer) success.value())) {
        OpenedHere opening = new OpenedHere(keeper, process, call, fd);
        synchronized (this) {
          opened.put(new Slot(process.pid(), fd), opening);
        }
      }
    }
  }

  /** Of the descriptor that the call acts on. */
  synchronized Optional<Caller> keeperOf(UnixProcess process, Call call) {
    return !call.arguments().isEmpty() && call.arguments().get(0) instanceof Integer fd
        ? Optional.ofNullable(opened.get(new Slot(process.pid(), fd)))
            .map(opening -> opening.keeper)
        : Optional.empty();
  }

  synchronized void forget(Caller keeper) {
    opened.values().removeIf(opening -> opening.keeper == keeper);
  }

  /**
   * Asks the kernel which are still open, since close is only one of the ways to lose a descriptor.
   */
  List<Throwable> leakedBy(Caller keeper) {
    List<OpenedHere> all;
    synchronized (this) {
      all = List.copyOf(opened.values());
    }
    return all.stream()
        .filter(
            opening -> opening.keeper == keeper && opening.isStillOpen() && !opening.isOfMapping())
        .map(OpenedHere::report)
        .toList();
  }
}
