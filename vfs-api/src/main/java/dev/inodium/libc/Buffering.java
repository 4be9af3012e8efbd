package dev.inodium.libc;

/** When a stream's output reaches the kernel. See setvbuf(3). */
public enum Buffering {
  /** When the buffer is full: {@code _IOFBF}. */
  FULL,
  /** Also at each newline: {@code _IOLBF}. */
  LINE,
  /** At once: {@code _IONBF}. */
  NONE
}
