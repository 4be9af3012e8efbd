package dev.inodium.vfs;

/**
 * A set of bits with Linux's values. Any bits can be held, so that a call can be asked what it does
 * with wrong ones.
 *
 * @param <F> the implementing type, which keeps the flags of different calls apart
 */
public interface Flags<F extends Flags<F>> {
  /** The value as C passes it. */
  int bits();

  /** Flags of this type with the given value. */
  F withBits(int bits);

  /** These flags and the others: C's {@code |}. */
  default F or(F others) {
    return withBits(bits() | others.bits());
  }

  /** Those of these flags that are also in the mask: C's {@code &}. */
  default F and(F mask) {
    return withBits(bits() & mask.bits());
  }

  /** These flags less the others. */
  default F without(F others) {
    return withBits(bits() & ~others.bits());
  }

  /** Whether all of the given flags are set. */
  default boolean has(F flags) {
    return (bits() & flags.bits()) == flags.bits();
  }

  /** Whether no bit is set. */
  default boolean isEmpty() {
    return bits() == 0;
  }
}
