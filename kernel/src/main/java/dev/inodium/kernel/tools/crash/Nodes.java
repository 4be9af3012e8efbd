package dev.inodium.kernel.tools.crash;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.image.InodeImage;
import dev.inodium.kernel.image.VolumeImage;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Images;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.Volumes;
import dev.inodium.vfs.Bytes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** The inodes, names and pages of a recording, numbered so that a state can keep arrays of them. */
final class Nodes {
  private record Key(long device, long number) {}

  final List<Node> all = new ArrayList<>();
  int slots;
  int pages;

  private final Map<Key, Node> byNumber = new HashMap<>();
  private final Disk disk;

  /** Begins with the files that are there. */
  Nodes(Volumes volumes, Disk disk) {
    this.disk = disk;
    List<VolumeImage> images = Images.capture(volumes);
    for (int v = 0; v < images.size(); v++) {
      long device = volumes.mounted().get(v).device();
      List<Node> found = images.get(v).inodes().stream().map(image -> add(device, image)).toList();
      found.get(0).isRoot = true;
      for (Node directory : found) {
        for (InodeImage.Name name : directory.base.names()) {
          Node child = found.get(name.index());
          Slot slot = new Slot(slots++, directory, name.name(), child);
          directory.slots.put(name.name(), slot);
          child.namedBy.add(slot);
          child.parent = directory;
          child.names++;
        }
      }
    }
  }

  private Node add(long device, InodeImage image) {
    Node node = new Node(all.size(), device, image);
    all.add(node);
    byNumber.put(new Key(device, image.number()), node);
    forEachBasePage(
        node,
        (index, bytes) -> {
          node.baseContentsHash += Fingerprints.ofContents(index * FileData.PAGE_SIZE, bytes);
          if (bytes.length == 0) {
            disk.preallocated(node);
          }
        });
    return node;
  }

  private static void forEachBasePage(Node node, BiConsumer<Long, byte[]> action) {
    FileData data = node.base.data();
    if (data != null) {
      for (long index = data.nextPage(0); index >= 0; index = data.nextPage(index + 1)) {
        action.accept(index, requireNonNull(data.page(index)));
      }
    }
  }

  /** An inode that is not known yet was born during the recording, and so began empty. */
  Node of(Inode inode) {
    Node known = byNumber.get(new Key(inode.volume().device(), inode.number()));
    if (known != null) {
      return known;
    }
    InodeImage image = Images.capture(inode, List.of());
    Node node =
        add(
            inode.volume().device(),
            image.with(image.metadata(), image.data() == null ? null : new FileData(), List.of()));
    node.isRoot = inode == inode.volume().root();
    return node;
  }

  Slot slot(Directory directory, Bytes name) {
    Node node = of(directory);
    return node.slots.computeIfAbsent(name, key -> new Slot(slots++, node, name, null));
  }

  Page pageAt(Node node, long offset) {
    return node.pages.computeIfAbsent(
        offset / FileData.PAGE_SIZE, index -> new Page(pages++, node, index, disk.sectorSize));
  }

  /** Before a file's first cut, which can change pages that nothing has written. */
  void willBeCut(Node node) {
    if (node.resizes.size() == 0 && node.punches.isEmpty()) {
      forEachBasePage(node, (index, bytes) -> pageAt(node, index * FileData.PAGE_SIZE));
    }
  }
}
