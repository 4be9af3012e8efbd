package dev.inodium.vfs;

import java.util.Optional;

/** The seven kinds of inode. */
public enum FileType {
  REGULAR(0100000, "reg"),
  DIRECTORY(0040000, "dir"),
  SYMLINK(0120000, "lnk"),
  FIFO(0010000, "fifo"),
  CHARACTER_DEVICE(0020000, "chr"),
  BLOCK_DEVICE(0060000, "blk"),
  SOCKET(0140000, "sock");

  private final int bits;
  private final String shortName;

  FileType(int bits, String shortName) {
    this.bits = bits;
    this.shortName = shortName;
  }

  /** The type in the S_IFMT bits of a mode, if they name one. */
  public static Optional<FileType> ofMode(int mode) {
    for (FileType type : values()) {
      if (type.bits == (mode & 0170000)) {
        return Optional.of(type);
      }
    }
    return Optional.empty();
  }

  /** The S_IFMT bits. */
  public int bits() {
    return bits;
  }

  /** The name in scripts, such as {@code reg}. */
  public String shortName() {
    return shortName;
  }

  /** Whether this is a character or block device. */
  public boolean isDevice() {
    return this == CHARACTER_DEVICE || this == BLOCK_DEVICE;
  }
}
