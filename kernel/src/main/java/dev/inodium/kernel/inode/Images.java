package dev.inodium.kernel.inode;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.image.InodeImage;
import dev.inodium.kernel.image.Metadata;
import dev.inodium.kernel.image.VolumeImage;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.PathName;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Turns live file systems into images and back. Files that have no name are left behind, and link
 * counts are counted afresh, as after a reboot.
 */
public final class Images {
  private Images() {}

  public static List<VolumeImage> capture(Volumes volumes) {
    List<VolumeImage> images = new ArrayList<>();
    Map<Volume, Integer> volumeIndex = new HashMap<>();
    Map<Inode, Integer> index = new HashMap<>();
    for (Volume volume : volumes.mounted()) {
      List<Inode> found = new ArrayList<>(List.of(volume.root()));
      List<InodeImage> inodes = new ArrayList<>();
      index.put(volume.root(), 0);
      for (int i = 0; i < found.size(); i++) {
        List<InodeImage.Name> names = new ArrayList<>();
        for (Entry entry :
            found.get(i) instanceof Directory directory
                ? directory.entries().toList()
                : List.<Entry>of()) {
          if (index.putIfAbsent(entry.inode(), found.size()) == null) {
            found.add(entry.inode());
          }
          names.add(new InodeImage.Name(entry.name, requireNonNull(index.get(entry.inode()))));
        }
        inodes.add(capture(found.get(i), List.copyOf(names)));
      }
      Directory covered = volume.mountPoint;
      volumeIndex.put(volume, images.size());
      images.add(
          new VolumeImage(
              volume.options(),
              covered == null ? -1 : requireNonNull(volumeIndex.get(covered.volume())),
              covered == null ? -1 : requireNonNull(index.get(covered)),
              volume.lastInodeNumber,
              inodes));
    }
    return List.copyOf(images);
  }

  public static InodeImage capture(Inode inode, List<InodeImage.Name> names) {
    return new InodeImage(
        inode.number(),
        inode.type(),
        metadataOf(inode),
        inode instanceof RegularFile file ? file.shareData() : null,
        inode instanceof Symlink link ? link.target() : PathName.EMPTY,
        inode.device(),
        names);
  }

  public static Metadata metadataOf(Inode inode) {
    return new Metadata(
        inode.mode,
        inode.uid,
        inode.gid,
        inode.atime,
        inode.mtime(),
        inode.ctime(),
        inode.btime,
        inode.xattrs == null ? Collections.emptySortedMap() : new TreeMap<>(inode.xattrs));
  }

  /** Fills the empty tree of a kernel that has not started. */
  public static void restore(List<VolumeImage> images, Volumes volumes) {
    List<Inode[]> restored = new ArrayList<>();
    for (VolumeImage image : images) {
      Volume volume =
          image.coveredVolume() < 0
              ? volumes.root()
              : volumes.cover(
                  (Directory) restored.get(image.coveredVolume())[image.coveredInode()],
                  image.options());
      restored.add(restore(image, volume));
    }
  }

  private static Inode[] restore(VolumeImage image, Volume volume) {
    List<InodeImage> images = image.inodes();
    Inode[] inodes = new Inode[images.size()];
    Space space = volume.space();
    volume.lastInodeNumber = image.lastInodeNumber();
    space.add(0, -Space.INODE_ROOM, -volume.root().heapBytes());
    for (int i = 0; i < inodes.length; i++) {
      Inode inode = i == 0 ? volume.root() : create(images.get(i), volume);
      fill(inode, images.get(i).metadata());
      inodes[i] = inode;
    }
    space.add(0, Space.INODE_ROOM, 0);
    for (int i = 0; i < inodes.length; i++) {
      if (inodes[i] instanceof Directory parent) {
        for (InodeImage.Name name : images.get(i).names()) {
          Inode child = inodes[name.index()];
          attach(parent, name.name(), child);
          child.links += child instanceof Directory ? 2 : 1;
          parent.links += child instanceof Directory ? 1 : 0;
        }
      }
    }
    return inodes;
  }

  static Inode create(InodeImage image, Volume volume) {
    Inode.Birth birth = new Inode.Birth(volume, image.number(), 0, 0, 0, image.metadata().btime());
    return switch (image.type()) {
      case REGULAR -> new RegularFile(birth, requireNonNull(image.data()).share());
      case DIRECTORY -> new Directory(birth);
      case SYMLINK -> new Symlink(birth, image.target());
      case FIFO -> new Fifo(birth);
      default -> new SpecialFile(birth, image.type(), image.device());
    };
  }

  /** Gives a new inode its metadata, and counts its space. */
  static void fill(Inode inode, Metadata metadata) {
    inode.mode = metadata.mode();
    inode.uid = metadata.uid();
    inode.gid = metadata.gid();
    inode.atime = metadata.atime();
    inode.setMtime(metadata.mtime());
    inode.setCtime(metadata.ctime());
    inode.btime = metadata.btime();
    inode.xattrs = metadata.xattrs().isEmpty() ? null : new TreeMap<>(metadata.xattrs());
    inode.volume().space().add(inode.pages(), Xattrs.room(inode), inode.heapBytes());
  }

  /** Leaves the link counts to the caller. */
  static Entry attach(Directory parent, Bytes name, Inode inode) {
    Entry entry = inode instanceof Directory directory ? directory.entry() : new Entry(inode);
    entry.parent = parent;
    entry.name = name;
    parent.entries.add(entry);
    parent.volume().space().add(0, Space.INODE_ROOM, Entry.heapBytes(name));
    return entry;
  }
}
