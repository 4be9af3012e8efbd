package dev.inodium.kernel.tools.crash;

import dev.inodium.vfs.MountOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A moment of a recording.
 *
 * @param effects how many effects had been made
 * @param syncs how many syncs had returned
 * @param marks how many marks the workload had set
 * @param mounts the file systems in the tree, each after the one that it is mounted on
 */
public record Point(int effects, int syncs, int marks, List<Mount> mounts) {
  /** A file system, and the directory that it covers. */
  record Mount(Node root, MountOptions options, @Nullable Node covered) {}

  /** An earlier moment, with no sync or mark between. */
  public Point withEffects(int fewer) {
    return new Point(fewer, syncs, marks, mounts);
  }
}
