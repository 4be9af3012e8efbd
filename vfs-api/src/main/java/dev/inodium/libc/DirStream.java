package dev.inodium.libc;

/** C's {@code DIR *}. Like a {@link FileStream}, it stands for a copy in the child of a fork. */
public final class DirStream {
  DirStream() {}
}
