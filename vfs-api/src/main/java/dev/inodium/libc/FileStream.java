package dev.inodium.libc;

/**
 * C's {@code FILE *}. Like a pointer it holds nothing itself, so after a fork it stands for the
 * parent's stream in the parent and for the copy in the child.
 */
public final class FileStream {
  private final String name;

  FileStream(String name) {
    this.name = name;
  }

  @Override
  public String toString() {
    return name;
  }
}
