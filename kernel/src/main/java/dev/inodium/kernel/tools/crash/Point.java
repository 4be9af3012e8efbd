package dev.inodium.kernel.tools.crash;

import dev.inodium.vfs.MountOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The end of a stretch of a recording: just before a sync returns, just before an acknowledgement,
 * or the very end. What a crash can leave earlier in the stretch it can leave here too.
 *
 * @param effects how many effects had been made
 * @param syncs how many syncs had returned
 * @param marks how many acknowledgements the workload had made
 * @param mounts the file systems in the tree, each after the one that it is mounted on
 */
record Point(int effects, int syncs, int marks, List<Mount> mounts) {
  /** A file system, and the directory that it covers. */
  record Mount(Node root, MountOptions options, @Nullable Node covered) {}
}
