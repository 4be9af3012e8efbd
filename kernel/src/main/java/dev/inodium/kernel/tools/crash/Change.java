package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.image.Metadata;
import dev.inodium.vfs.Bytes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an effect does if it reaches the disk. */
sealed interface Change {
  /** A name in a directory. */
  record Slot(Node directory, Bytes name) {}

  /** Sets one or two names at once: to an inode, or with null to nothing. */
  record Names(List<Binding> bindings) implements Change {}

  record Binding(Slot slot, @Nullable Node inode) {}

  record SetMetadata(Metadata metadata) implements Change {}

  /** A write has made the file this long. */
  record Grow(long size) implements Change {}

  /** The size was set, and whatever lay beyond it is gone. */
  record Resize(long size) implements Change {}

  record Punch(long from, long to) implements Change {}

  /** Bytes within one sector. */
  record Data(long offset, Bytes bytes) implements Change {}
}
