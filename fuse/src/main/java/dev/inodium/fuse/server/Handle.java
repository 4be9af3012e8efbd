package dev.inodium.fuse.server;

import dev.inodium.kernel.internal.MappingTable;
import org.jspecify.annotations.Nullable;

/** A file that a program has open, and the descriptor that stands for it. */
final class Handle {
  final long id;
  final Node node;
  final int fd;

  /** What has been written under O_SYNC or O_DSYNC, and is about to be synced. */
  MappingTable.@Nullable Extent awaitingSync;

  /** The descriptor's place in a directory. */
  long position;

  Handle(long id, Node node, int fd) {
    this.id = id;
    this.node = node;
    this.fd = fd;
  }
}
