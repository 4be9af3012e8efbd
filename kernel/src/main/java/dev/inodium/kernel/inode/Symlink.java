package dev.inodium.kernel.inode;

import dev.inodium.vfs.FileType;
import dev.inodium.vfs.PathName;

/** An inode that holds a path. */
public final class Symlink extends Inode {
  /** tmpfs keeps a target shorter than this in the inode, and gives a longer one a page. */
  private static final int SHORT = 128;

  private final PathName target;

  public Symlink(Birth birth, PathName target) {
    super(birth);
    birth.volume().mayHaveSymlinks = true;
    this.target = target;
  }

  public PathName target() {
    return target;
  }

  @Override
  public FileType type() {
    return FileType.SYMLINK;
  }

  @Override
  public long size() {
    return target.length();
  }

  @Override
  public long pages() {
    return target.length() < SHORT ? 0 : 1;
  }

  @Override
  public long heapBytes() {
    return super.heapBytes() + 2L * target.length() + 56L * target.componentCount();
  }
}
