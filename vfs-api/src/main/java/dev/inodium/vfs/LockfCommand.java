package dev.inodium.vfs;

/** What lockf(3) does. */
public enum LockfCommand implements Numbered {
  /** Unlocks. */
  F_ULOCK(0),
  /** Locks, waiting if need be. */
  F_LOCK(1),
  /** Locks or fails. */
  F_TLOCK(2),
  /** Fails with EACCES if another process holds an exclusive lock. */
  F_TEST(3),
  /** Stands for any number that Linux does not know, and is refused with EINVAL. */
  INVALID(99);

  private final int number;

  LockfCommand(int number) {
    this.number = number;
  }

  @Override
  public int number() {
    return number;
  }
}
