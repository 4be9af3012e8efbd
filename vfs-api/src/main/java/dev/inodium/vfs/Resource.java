package dev.inodium.vfs;

/** The limits of setrlimit(2) that concern files. */
public enum Resource implements Numbered {
  /** The size to which the process may grow a file. */
  RLIMIT_FSIZE(1),
  /** One more than the highest descriptor that the process may open. */
  RLIMIT_NOFILE(7);

  private final int number;

  Resource(int number) {
    this.number = number;
  }

  @Override
  public int number() {
    return number;
  }
}
