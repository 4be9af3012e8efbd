package dev.inodium.nio.jdk;

import static dev.inodium.vfs.Errno.EINTR;

import dev.inodium.vfs.ErrnoException;

/**
 * Repeats a call that fails with EINTR. The JDK does so for all but close, getdents, the calls on
 * extended attributes and most of those on names.
 */
public final class Restart {
  /** A call with a result. */
  public interface Query<T> {
    T make() throws ErrnoException;
  }

  /** A call without one. */
  public interface Action {
    void make() throws ErrnoException;
  }

  private Restart() {}

  public static <T> T get(Query<T> call) throws ErrnoException {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return call.make();
        } catch (ErrnoException e) {
          if (e.errno() != EINTR) {
            throw e;
          }
          // Left set, the status would end the next wait at once.
          interrupted |= Thread.interrupted();
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** For the hottest calls, which make their first attempt without a lambda. */
  public static <T> T after(ErrnoException first, Query<T> call) throws ErrnoException {
    if (first.errno() != EINTR) {
      throw first;
    }
    return get(call);
  }

  public static void run(Action call) throws ErrnoException {
    get(
        () -> {
          call.make();
          return 0;
        });
  }

  /** Makes a call whose failure the JDK ignores, and says whether it succeeded. */
  public static boolean attempt(Action call) {
    try {
      call.make();
      return true;
    } catch (ErrnoException e) {
      return false;
    }
  }
}
