package dev.inodium.kernel.tools.crash;

import java.util.List;

/**
 * A model of a file system on a disk: the order that it keeps, and what its syncs promise. It is
 * told of each effect in turn, after those orders that hold on any disk are in place.
 */
public abstract sealed class Disk permits PosixDisk, Ext4Disk {
  Disk() {}

  public static Disk posix() {
    return new PosixDisk();
  }

  public static Disk ext4() {
    return new Ext4Disk();
  }

  /** The size of a file on disk grows in steps of at least this. */
  abstract int growthStep();

  abstract void order(Effect effect);

  /** For a rename, after {@link #order}. */
  abstract void orderMove(Effect effect, Node from, Node to, boolean replaces);

  /** What syncing the inode makes durable, besides its size and the data in question. */
  abstract List<Effect> alsoSynced(Node node, boolean dataOnly);

  /** Whether cutting a file zeroes the rest of its last block in place, ahead of the cut itself. */
  abstract boolean zeroesInPlace();
}
