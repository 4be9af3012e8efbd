package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.image.Metadata;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One inode as a {@link TreeState} has it. */
final class InodeState {
  final Node node;
  Metadata metadata;
  long metadataHash;

  /** A regular file's bytes. Its pages are replaced, and never written. */
  final @Nullable FileData data;

  /** The sum over its pages, or a directory's over its entries. */
  long contentsHash;

  /** The hash that its directories have counted. */
  long hash;

  /** The names that lead to it, also from directories that cannot be reached. */
  final List<Slot> names = new ArrayList<>(1);

  /** A directory's entries, oldest first. */
  final NavigableMap<Long, Slot> entries = new TreeMap<>();

  int subdirectories;

  /** Whether it waits to have its hash counted again. */
  boolean isQueued;

  InodeState(Node node) {
    this.node = node;
    this.metadata = node.base.metadata();
    this.metadataHash = Fingerprints.of(node.base, metadata);
    this.data = node.base.data() == null ? null : node.base.data().share();
    this.contentsHash = node.baseContentsHash;
  }

  /** Two names of one file differ from two equal files, so then its identity counts. */
  long presentHash() {
    long whole =
        Fingerprints.of(
            metadataHash, Fingerprints.of(contentsHash, data == null ? 0 : data.size()));
    return names.size() > 1 ? Fingerprints.of(whole, node.id) : whole;
  }
}
