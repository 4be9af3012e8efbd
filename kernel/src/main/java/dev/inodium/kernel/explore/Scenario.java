package dev.inodium.kernel.explore;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.tools.saved.Reboot;
import dev.inodium.kernel.tools.saved.SavedState;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.UnixProcess;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The files that every run starts with, and how the code under test sees them. Immutable, so tests
 * can share one. The explorers that it makes are builders, which change in place.
 *
 * @param <T> what that code is given: a {@link UnixProcess}, or for example a {@code FileSystem} on
 *     one
 */
public final class Scenario<T> {
  private final Function<UnixProcess, View<T>> view;
  private final Snapshot start;
  private final int uid;
  private final int gid;

  private Scenario(Function<UnixProcess, View<T>> view, Snapshot start, int uid, int gid) {
    this.uid = uid;
    this.gid = gid;
    this.view = view;
    this.start = start;
  }

  /** For code that makes system calls. It runs as root, and the tree is empty. */
  public static Scenario<UnixProcess> ofProcesses() {
    return through(process -> process);
  }

  /**
   * For code that sees a process through something else. For {@code java.nio.file} there is {@code
   * Inodium.scenario()}.
   */
  public static <T> Scenario<T> through(Function<UnixProcess, T> view) {
    return empty(process -> new View<>(view.apply(process), () -> {}));
  }

  /**
   * For code that sees a process through something that must be closed, such as a mount. One is
   * opened for each piece of code, and closed after it and before the check's is opened. Closing is
   * no part of what is explored, and what it throws ends the exploration.
   *
   * @param open makes the resource
   * @param view gives what the code sees of it
   */
  public static <R extends AutoCloseable, T> Scenario<T> through(
      Function<UnixProcess, R> open, Function<R, T> view) {
    return empty(
        process -> {
          R resource = open.apply(process);
          return new View<>(view.apply(resource), resource);
        });
  }

  private static <T> Scenario<T> empty(Function<UnixProcess, View<T>> view) {
    return new Scenario<>(view, Kernel.create().snapshot(), 0, 0);
  }

  /** With the files and the configuration of a snapshot in place of the present ones. */
  public Scenario<T> startingFrom(Snapshot snapshot) {
    return new Scenario<>(view, snapshot, uid, gid);
  }

  /**
   * With the files as the action leaves them. It runs once, now, and all that it writes counts as
   * durable.
   *
   * @throws AssertionError if the action fails
   */
  public Scenario<T> setUp(Action<T> setUp) {
    try (Kernel kernel = start.restore()) {
      attempt(processIn(kernel), setUp)
          .ifPresent(
              failure -> {
                throw new AssertionError("the set-up failed: " + failure, failure);
              });
      return startingFrom(kernel.snapshot());
    }
  }

  /**
   * With all later code, set-ups included, running as this user and group, so that permissions
   * apply. User 0 is root.
   */
  public Scenario<T> asUser(int uid, int gid) {
    return new Scenario<>(view, start, uid, gid);
  }

  /**
   * With time stamps from this clock, in later set-ups too. By default time stands at the start of
   * 2025, which keeps runs alike, but makes every file old to code that compares it with the JVM's
   * clock. Such code needs {@link InstantSource#system()}.
   */
  public Scenario<T> withClock(InstantSource clock) {
    try (Kernel kernel = start.builder().clock(clock).build()) {
      return startingFrom(kernel.snapshot());
    }
  }

  /** Fails each call of a workload in turn. */
  public FaultSweep<T> faultSweep() {
    return new FaultSweep<>(this);
  }

  /** Cuts the power at every moment of a workload. */
  public CrashExplorer<T> crashes(CrashModel model) {
    return new CrashExplorer<>(this, model);
  }

  /** Interleaves the calls of several processes in every way. */
  public RaceExplorer<T> races() {
    return new RaceExplorer<>(this);
  }

  /** Runs a check on a state that an explorer saved. */
  Exploration recheck(
      Explorer<?> options, Path saved, Function<List<String>, Action<T>> checkGivenFacts) {
    SavedState state;
    try (Kernel like = start.restore()) {
      state = SavedState.read(saved, new Reboot(Internals.of(like), start.config()));
    }
    try (Kernel kernel = state.kernel()) {
      Snapshot files = kernel.snapshot();
      attempt(processIn(kernel), checkGivenFacts.apply(state.facts()))
          .ifPresent(
              failure -> {
                throw new AssertionError(
                    "The state saved in "
                        + saved
                        + " fails the check: "
                        + failure
                        + Reports.files("The files:", start, files),
                    failure);
              });
    }
    Campaign campaign = new Campaign(options, "state");
    campaign.count(1);
    campaign.addGap("the workload was not run");
    return campaign.conclude("checked only the state saved in " + saved);
  }

  Snapshot start() {
    return start;
  }

  View<T> view(UnixProcess process) {
    if (!isRoot()) {
      try {
        process.setgid(gid);
        process.setuid(uid);
      } catch (ErrnoException e) {
        throw new UncheckedIOException(e);
      }
    }
    return view.apply(process);
  }

  /** Runs the action in the process, and gives what it threw. */
  Optional<Throwable> attempt(UnixProcess process, Action<T> action) {
    try (View<T> files = view(process)) {
      return files.attempt(action);
    }
  }

  /** Process 1 stays root, so that code which runs as a user can still reach a root process. */
  UnixProcess processIn(Kernel kernel) {
    return isRoot() ? kernel.init() : fork(kernel);
  }

  private boolean isRoot() {
    return uid == 0 && gid == 0;
  }

  static UnixProcess fork(Kernel kernel) {
    try {
      return kernel.init().fork();
    } catch (ErrnoException e) {
      throw new UncheckedIOException(e);
    }
  }

  static int requirePositive(int number, String what) {
    if (number < 1) {
      throw new IllegalArgumentException(what + " must be at least 1, not " + number);
    }
    return number;
  }
}
