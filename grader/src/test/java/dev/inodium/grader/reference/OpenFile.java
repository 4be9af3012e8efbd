package dev.inodium.grader.reference;

import static dev.inodium.vfs.FileType.FIFO;

import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Whence;

/** An open file description. */
final class OpenFile {
  final Inode inode;
  final OpenFlags flags;
  long offset;
  private int descriptors;

  OpenFile(Inode inode, OpenFlags flags) {
    this.inode = inode;
    this.flags = flags;
    countEnds(1);
  }

  boolean isPipe() {
    return inode.type == FIFO;
  }

  long base(Whence whence) {
    return whence == Whence.SEEK_CUR ? offset : whence == Whence.SEEK_END ? inode.data.length : 0;
  }

  void hold() {
    descriptors++;
  }

  void release() {
    descriptors--;
    if (descriptors == 0) {
      countEnds(-1);
    }
  }

  private void countEnds(int change) {
    inode.pipe.count(flags.readable() ? change : 0, flags.writable() ? change : 0);
  }
}
