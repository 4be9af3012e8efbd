package dev.inodium.fuse.server;

import dev.inodium.kernel.tools.runtime.FileRef;
import dev.inodium.vfs.FileType;
import java.util.ArrayList;
import java.util.List;

/** A file that the real kernel knows, by the number that it was given. */
final class Node {
  final long id;
  final FileType type;

  /** The names under which it was found, the latest last. */
  final List<FileRef> names = new ArrayList<>(1);

  final List<Handle> handles = new ArrayList<>(0);

  /** How often it was handed out. It can go when as many are forgotten. */
  long lookups;

  Node(long id, FileRef file) {
    this.id = id;
    this.type = file.stat().type();
    names.add(file);
  }

  FileRef file() {
    return names.get(names.size() - 1);
  }
}
