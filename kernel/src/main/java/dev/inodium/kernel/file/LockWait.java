package dev.inodium.kernel.file;

import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.Errno.EDEADLK;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.lock.LockOwner;
import dev.inodium.kernel.lock.Range;
import dev.inodium.kernel.lock.RangeLocks;
import dev.inodium.kernel.wait.Channel;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.LockType;
import org.jspecify.annotations.Nullable;

/**
 * Waits until no lock is in the way of a range, and then acts.
 *
 * @param <T> what the call returns
 */
public final class LockWait<T> extends FileWait<T> {
  /** What to do once the way is clear. */
  public interface Action<T> {
    T run() throws ErrnoException;
  }

  private record Need(LockType type, long first, long last) {}

  private final RangeLocks locks;
  private final Range wanted;
  private final LockOwner alsoOwn;
  private final boolean mayWait;
  private final Action<T> action;
  private @Nullable Range obstacle;

  public LockWait(
      Description file,
      RangeLocks locks,
      Range wanted,
      LockOwner alsoOwn,
      boolean mayWait,
      Action<T> action) {
    super(file);
    this.locks = locks;
    this.wanted = wanted;
    this.alsoOwn = alsoOwn;
    this.mayWait = mayWait;
    this.action = action;
  }

  @Override
  public @Nullable T attempt() throws ErrnoException {
    Range found = locks.conflict(wanted, alsoOwn);
    if (found == null) {
      return action.run();
    }
    if (!mayWait) {
      throw EAGAIN.because(found.toString());
    }
    if (isProcess(wanted.owner())
        && file().services.waits().wouldDeadlock(wanted.owner(), found.owner())) {
      throw EDEADLK.because(found + ", and is itself waiting for this process");
    }
    locks.onRemoval(file().services.waits()::wake);
    obstacle = found;
    return null;
  }

  /** As in Linux, a waiter looks again only when the lock that stopped it changes. */
  @Override
  public Channel channel() {
    return new Channel(
        requireNonNull(obstacle), new Need(wanted.type(), wanted.first(), wanted.last()));
  }

  /**
   * Another waiter could be the obstacle's owner, or deadlock with it, only if that owner is
   * waiting. And it could meet an earlier obstacle only among the locks that this one overlooks.
   */
  @Override
  public boolean speaksForItsLine() {
    return !file().services.waits().isWaiting(requireNonNull(obstacle).owner())
        && locks.own(wanted) == null
        && locks.own(new Range(alsoOwn, wanted.type(), wanted.first(), wanted.last())) == null;
  }

  @Override
  public @Nullable LockOwner blockerOf(LockOwner owner, Channel channel) {
    LockOwner holder = ((Range) channel.source()).owner();
    return owner.equals(wanted.owner()) && isProcess(holder) ? holder : null;
  }

  /**
   * Any process that shares a description may release its lock, so waiting for one is never taken
   * for a deadlock.
   */
  private static boolean isProcess(LockOwner owner) {
    return !(owner instanceof Description);
  }
}
