package dev.inodium.kernel.inode;

import static dev.inodium.vfs.MountFlags.MS_MANDLOCK;

import dev.inodium.kernel.data.FileData;
import dev.inodium.vfs.FileType;
import java.nio.ByteBuffer;

/** An inode that holds bytes. */
public final class RegularFile extends Inode {
  final FileData data;

  /** A file made by O_TMPFILE may get a first name; one that has lost its last may not. */
  boolean mayGetFirstName;

  int writers;

  public RegularFile(Birth birth) {
    this(birth, new FileData());
  }

  RegularFile(Birth birth, FileData data) {
    super(birth);
    this.data = data;
  }

  @Override
  public FileType type() {
    return FileType.REGULAR;
  }

  @Override
  public long size() {
    return data.size();
  }

  @Override
  public long pages() {
    return data.pages();
  }

  @Override
  public long heapBytes() {
    return super.heapBytes() + data.heapBytes();
  }

  public void read(long offset, ByteBuffer into, int count) {
    data.read(offset, into, count);
  }

  /** The bytes as they are now, at no cost until the file is written. */
  public FileData shareData() {
    return data.share();
  }

  public long nextData(long offset) {
    return data.nextData(offset);
  }

  public long nextHole(long offset) {
    return data.nextHole(offset);
  }

  public boolean mayGetFirstName() {
    return mayGetFirstName;
  }

  /** The descriptions that are open on it for writing. */
  public int writers() {
    return writers;
  }

  /** Counts a description that opens for writing (1) or closes (-1). */
  public void countWriter(int change) {
    writers += change;
    volume().writers += change;
  }

  /** Whether record locks bind reads and writes: the System V rule, which Linux dropped in 5.15. */
  public boolean hasMandatoryLocks() {
    return (mode & ModeBits.RUNS_AS_GROUP) == ModeBits.SET_GID && volume().has(MS_MANDLOCK);
  }
}
