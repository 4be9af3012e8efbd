package dev.inodium.kernel.tools.crash;

import dev.inodium.vfs.Bytes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A name in a directory, and what it has led to. */
final class Slot {
  final int id;
  final Node directory;
  final Bytes name;
  final long nameHash;
  final @Nullable Node base;
  final Versions versions = new Versions();

  Slot(int id, Node directory, Bytes name, @Nullable Node base) {
    this.id = id;
    this.directory = directory;
    this.name = name;
    this.nameHash = Fingerprints.of(name);
    this.base = base;
  }

  /** Where it leads after one of its versions, or with null at first. */
  @Nullable Node inodeAfter(@Nullable Effect version) {
    if (version == null) {
      return base;
    }
    List<Change.Binding> bindings = ((Change.Names) version.change).bindings();
    return bindings.get(bindings.get(0).slot() == this ? 0 : 1).inode();
  }
}
