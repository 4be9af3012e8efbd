package dev.inodium.kernel.wait;

import dev.inodium.kernel.lock.LockOwner;
import dev.inodium.vfs.ErrnoException;
import org.jspecify.annotations.Nullable;

/**
 * The rest of a call that may not be able to finish yet.
 *
 * @param <T> what the call returns
 */
public interface Wait<T> {
  /** Goes as far as it can, and returns the result, or null if it has to wait still. */
  @Nullable T attempt() throws ErrnoException;

  /** Gives up, and returns what was done so far, or null if that is nothing. */
  default @Nullable T partialResult() {
    return null;
  }

  /** What the last attempt found in its way. It is tried again only when that is woken. */
  Channel channel();

  /** Whether those behind it in its line would fare as its last attempt did. */
  default boolean speaksForItsLine() {
    return true;
  }

  /** The description that it waits on. */
  LockOwner file();

  /** Called once if the call really waits, to hold what another thread could close meanwhile. */
  default void begin() {}

  /** Called once after {@link #begin}, however the wait ends. */
  default void end() {}

  /**
   * For finding deadlocks: the process whose record lock this call waits for while it sleeps on the
   * channel, if it waits on behalf of the given owner.
   */
  default @Nullable LockOwner blockerOf(LockOwner owner, Channel channel) {
    return null;
  }
}
