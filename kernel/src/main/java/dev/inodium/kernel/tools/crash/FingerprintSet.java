package dev.inodium.kernel.tools.crash;

import java.util.Arrays;

/** A set of fingerprints, at a fifth of the memory that boxing them would take. */
final class FingerprintSet {
  private long[] table = new long[64];
  private int size;

  /** Returns whether it is new. */
  boolean add(long fingerprint) {
    // Zero marks a free place.
    long key = fingerprint == 0 ? 1 : fingerprint;
    int at = (int) key & (table.length - 1);
    for (; table[at] != 0; at = (at + 1) & (table.length - 1)) {
      if (table[at] == key) {
        return false;
      }
    }
    table[at] = key;
    if (++size > table.length / 2) {
      long[] old = table;
      table = new long[2 * old.length];
      size = 0;
      Arrays.stream(old).filter(kept -> kept != 0).forEach(this::add);
    }
    return true;
  }
}
