package dev.inodium.vfs;

/** One of a set of constants that C passes as an integer. */
public interface Numbered {
  /** The value on Linux. */
  int number();
}
