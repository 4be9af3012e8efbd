package dev.inodium.kernel.tools.crash;

/** Bytes within one page of a file. They are never changed, so states and kernels share them. */
final class Block {
  final long offset;
  final byte[] bytes;

  /** Zeros add nothing to it, so that a hole and a page of zeros are alike. */
  final long hash;

  Block(long offset, byte[] bytes) {
    this.offset = offset;
    this.bytes = bytes;
    this.hash = Fingerprints.ofContents(offset, bytes);
  }
}
