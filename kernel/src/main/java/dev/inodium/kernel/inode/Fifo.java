package dev.inodium.kernel.inode;

import dev.inodium.kernel.pipe.Pipe;
import dev.inodium.vfs.FileType;

/** The inode of a pipe, named or not. */
public final class Fifo extends Inode {
  private final Pipe pipe = new Pipe();

  public Fifo(Birth birth) {
    super(birth);
  }

  public Pipe pipe() {
    return pipe;
  }

  @Override
  public FileType type() {
    return FileType.FIFO;
  }

  @Override
  public long heapBytes() {
    return super.heapBytes() + 160;
  }
}
