package dev.inodium.vfs;

/** The kind of a record lock. See fcntl(2). */
public enum LockType implements Numbered {
  /** Shared. */
  F_RDLCK(0),
  /** Exclusive. */
  F_WRLCK(1),
  /** No lock. */
  F_UNLCK(2),
  /** Stands for any number that Linux does not know, and is refused with EINVAL. */
  INVALID(99);

  private final int number;

  LockType(int number) {
    this.number = number;
  }

  @Override
  public int number() {
    return number;
  }
}
