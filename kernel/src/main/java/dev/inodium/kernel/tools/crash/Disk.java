package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.data.FileData;
import java.util.List;

/**
 * A model of a file system on a disk: the order that it keeps, and what its syncs promise. It is
 * told of each effect in turn, after those orders that hold on any disk are in place. One serves
 * one recording.
 */
public abstract sealed class Disk permits PosixDisk, Ext4Disk, PageCache {
  public static final int USUAL_SECTOR = 512;

  /** Writes tear at multiples of this. */
  final int sectorSize;

  /** Whether it keeps to the rules of release 0.1.0, whose replay tokens count their effects. */
  final boolean isVersion1;

  Disk(int sectorSize, boolean isVersion1) {
    this.sectorSize = sectorSize;
    this.isVersion1 = isVersion1;
  }

  public static Disk posix(int sectorSize) {
    return new PosixDisk(sectorSize, /* isVersion1= */ false);
  }

  public static Disk ext4(int sectorSize) {
    return new Ext4Disk(sectorSize, /* isVersion1= */ false);
  }

  public static Disk pageCache() {
    return new PageCache();
  }

  /** The model that a replay token of release 0.1.0 refers to. */
  public static Disk ofVersion1(boolean isExt4) {
    return isExt4
        ? new Ext4Disk(USUAL_SECTOR, /* isVersion1= */ true)
        : new PosixDisk(USUAL_SECTOR, /* isVersion1= */ true);
  }

  /** The size of a file on disk grows in steps of at least this. */
  int growthStep() {
    return FileData.PAGE_SIZE;
  }

  /** Whether cutting a file zeroes the rest of its last block in place, ahead of the cut itself. */
  boolean zeroesInPlace() {
    return false;
  }

  /** Whether an append's new size can expose what was in its blocks before. */
  boolean showsStaleBytes() {
    return false;
  }

  void order(Effect effect) {}

  /** For a rename, after {@link #order}. */
  void orderMove(Effect effect, Node from, Node to, boolean replaces) {}

  /** A change of names has been given all that it requires. */
  void ordered(Effect names) {}

  /** The effect, already ordered, creates its inode, and does not only link it. */
  void created(Effect effect) {}

  /** The file has been given blocks ahead of its data. */
  void preallocated(Node node) {}

  /** What syncing the inode makes durable, besides its size and the data in question. */
  List<Effect> alsoSynced(Node node, boolean dataOnly) {
    return List.of();
  }
}
