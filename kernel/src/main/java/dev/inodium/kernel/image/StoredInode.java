package dev.inodium.kernel.image;

import dev.inodium.vfs.Bytes;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** An inode on something like a disk, from which a kernel reads only what it needs. */
public interface StoredInode {
  /** Without its names. */
  InodeImage image();

  int links();

  int entryCount();

  @Nullable StoredInode find(Bytes name);

  /** Oldest first. */
  void forEachEntry(BiConsumer<Bytes, StoredInode> action);
}
