package dev.inodium.nio.testkit;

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
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Where each descriptor of a disk was opened, and the keeper who has to close it. */
public final class OpenDescriptors<K> {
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

  private record Kept<K>(K keeper, OpenedHere opening) {}

  /** The stack trace of the call that opened a descriptor. */
  private static final class OpenedHere extends Exception {
    private static final long serialVersionUID = 1;
    private final transient UnixProcess process;
    private final transient Call call;
    private final int fd;

    OpenedHere(UnixProcess process, Call call, int fd, boolean traced) {
      super(null, null, false, /* writableStackTrace= */ traced);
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
                              "(dev\\.inodium\\.(vfs|(nio|agent)\\.\\w+)\\.|jdk\\.|java\\.lang\\.).*|.*\\.(Disk|TryFiles)"))
              .toArray(StackTraceElement[]::new));
      return report;
    }
  }

  private final Map<Slot, Kept<K>> opened = new LinkedHashMap<>();

  private final Predicate<K> allowsLeaks;

  /** No stack trace is taken for a keeper that may leak. */
  public OpenDescriptors(Predicate<K> allowsLeaks) {
    this.allowsLeaks = allowsLeaks;
  }

  public void note(K keeper, UnixProcess process, Call call, Result result) {
    if (result instanceof Result.Success success && OPENING.contains(call.name())) {
      for (int fd :
          success.value() instanceof PipeEnds ends
              ? List.of(ends.read(), ends.write())
              : List.of((Integer) success.value())) {
        Kept<K> kept =
            new Kept<>(keeper, new OpenedHere(process, call, fd, !allowsLeaks.test(keeper)));
        synchronized (this) {
          opened.put(new Slot(process.pid(), fd), kept);
        }
      }
    }
  }

  /** Of the descriptor that the call acts on. */
  public synchronized Optional<K> keeperOf(UnixProcess process, Call call) {
    return !call.arguments().isEmpty() && call.arguments().get(0) instanceof Integer fd
        ? Optional.ofNullable(opened.get(new Slot(process.pid(), fd))).map(Kept::keeper)
        : Optional.empty();
  }

  public synchronized void forget(K keeper) {
    opened.values().removeIf(kept -> kept.keeper().equals(keeper));
  }

  /**
   * The failure of a keeper that has left descriptors open, which names the annotation that allows
   * that.
   */
  public Optional<AssertionError> leaksOf(K keeper, Class<?> annotation) {
    List<Throwable> leaks = leakedBy(keeper);
    if (leaks.isEmpty()) {
      return Optional.empty();
    }
    AssertionError error =
        new AssertionError(
            (leaks.size() == 1 ? "a descriptor was" : leaks.size() + " descriptors were")
                + " never closed; close it, or set @"
                + annotation.getSimpleName()
                + "(allowLeaks = true). "
                + leaks.get(0).getMessage(),
            leaks.get(0));
    leaks.stream().skip(1).limit(9).forEach(error::addSuppressed);
    return Optional.of(error);
  }

  /**
   * Asks the kernel which are still open, since close is only one of the ways to lose a descriptor.
   */
  private List<Throwable> leakedBy(K keeper) {
    List<Kept<K>> all;
    synchronized (this) {
      all = List.copyOf(opened.values());
    }
    return all.stream()
        .filter(kept -> kept.keeper().equals(keeper))
        .map(Kept::opening)
        .filter(opening -> opening.isStillOpen() && !opening.isOfMapping())
        .map(OpenedHere::report)
        .toList();
  }
}
