package dev.inodium.fuse.server;

import dev.inodium.vfs.FileType;

/** How much the real kernel may answer by itself, without asking the server. */
public enum Caching {
  /** All that it can. Right when every change goes through the mount. */
  FULL,

  /** Only the status of directories, so that faults meet every lookup, read and close. */
  FOR_FAULTS,

  /**
   * Nothing, since the files can also change behind its back. It does not report close, because a
   * JVM that is killed would wait for its own reply to that.
   */
  NONE;

  static final long FOR_EVER = Integer.MAX_VALUE;

  long secondsForName() {
    return this == FULL ? FOR_EVER : 0;
  }

  long secondsForStatus(FileType type) {
    return (this == FULL || (this == FOR_FAULTS && type == FileType.DIRECTORY)) ? FOR_EVER : 0;
  }

  /** The flags of {@code fuse_open_out}. */
  int openFlags() {
    int directIo = 1;
    int keepCache = 2;
    int noFlush = 32;
    return switch (this) {
      case FULL -> keepCache | noFlush;
      case FOR_FAULTS -> directIo;
      case NONE -> directIo | noFlush;
    };
  }
}
