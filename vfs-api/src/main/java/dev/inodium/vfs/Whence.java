package dev.inodium.vfs;

/** What an offset is measured from. See lseek(2). */
public enum Whence implements Numbered {
  /** The start of the file. */
  SEEK_SET(0),
  /** The current offset. */
  SEEK_CUR(1),
  /** The end of the file. */
  SEEK_END(2),
  /** Finds the first data at or after the offset. */
  SEEK_DATA(3),
  /** Finds the first hole at or after the offset. */
  SEEK_HOLE(4),
  /** Stands for any number that Linux does not know, and is refused with EINVAL. */
  INVALID(99);

  private final int number;

  Whence(int number) {
    this.number = number;
  }

  @Override
  public int number() {
    return number;
  }
}
