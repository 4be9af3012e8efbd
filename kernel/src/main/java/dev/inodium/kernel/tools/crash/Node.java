package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.image.InodeImage;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An inode in a recording: how it was at first, and the effects on it since. */
final class Node {
  final long device;
  final InodeImage base;
  final Map<Bytes, Node> baseEntries = new LinkedHashMap<>();

  /** The effects on its metadata and contents, in order. */
  final List<Effect> effects = new ArrayList<>();

  /** The effects on its entries, in order. */
  final List<Effect> entryEffects = new ArrayList<>();

  // As the recording goes on:
  long size;
  @Nullable Effect lastSize;
  @Nullable Effect lastMetadata;

  /** The effect that gave it its latest name. */
  @Nullable Effect lastNaming;

  @Nullable Node parent;
  final Map<Long, Effect> lastInSector = new HashMap<>();

  /** The effects of {@link #effects} that were not durable at its last sync, or came after. */
  final List<Effect> unsynced = new ArrayList<>();

  Node(long device, InodeImage base) {
    this.device = device;
    this.base = base;
    this.size = base.data() == null ? 0 : base.data().size();
  }

  boolean isDirectory() {
    return base.type() == FileType.DIRECTORY;
  }
}
