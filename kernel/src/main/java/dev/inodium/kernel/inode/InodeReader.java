package dev.inodium.kernel.inode;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.image.InodeImage;
import dev.inodium.kernel.image.StoredInode;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.MountOptions;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Fills a file system from stored inodes as they are first needed, as a real kernel fills its
 * caches from a disk. Looking a name up reads one inode; listing or changing a directory reads all
 * of it.
 */
public final class InodeReader {
  private final Volumes volumes;
  private final Volume volume;
  private final long lastInodeNumber;
  private final Map<Long, Inode> byNumber = new HashMap<>();
  private final Deque<Directory> directories = new ArrayDeque<>();

  /** A directory of which some entries are yet to be read. */
  final class Unread {
    private final Directory directory;
    private final StoredInode stored;

    private Unread(Directory directory, StoredInode stored) {
      this.directory = directory;
      this.stored = stored;
    }

    int entryCount() {
      return stored.entryCount();
    }

    @Nullable Entry read(Bytes name) {
      StoredInode found = stored.find(name);
      return found == null ? null : Images.attach(directory, name, inodeOf(found));
    }

    void readAll() {
      stored.forEachEntry(
          (name, child) -> {
            Entry known = directory.entries.get(name);
            if (known == null) {
              Images.attach(directory, name, inodeOf(child));
            } else {
              // It takes its place in the order of age.
              directory.entries.remove(known);
              directory.entries.add(known);
            }
          });
      directory.unread = null;
    }
  }

  private InodeReader(Volumes volumes, Volume volume, StoredInode root, long lastInodeNumber) {
    this.volumes = volumes;
    this.volume = volume;
    this.lastInodeNumber = lastInodeNumber;
    volume.lastInodeNumber = lastInodeNumber;
    volume.mayHaveSymlinks = true;
    volume.reader = this;
    volume.space().add(0, 0, -volume.root().heapBytes());
    adopt(volume.root(), root);
    // A limit is reached only by counting everything.
    if (volume.options().size() != 0 || volume.options().inodes() != 0) {
      readAll();
    }
  }

  /** For the empty tree of a kernel that has made no call. */
  public static InodeReader ofRoot(Volumes volumes, StoredInode root, long lastInodeNumber) {
    return new InodeReader(volumes, volumes.root(), root, lastInodeNumber);
  }

  /** Mounts another stored file system on the directory of this number. */
  public InodeReader mountOn(long number, MountOptions options, StoredInode root) {
    while (!byNumber.containsKey(number)) {
      readNextDirectory();
    }
    Directory covered = (Directory) requireNonNull(byNumber.get(number));
    return new InodeReader(volumes, volumes.cover(covered, options), root, lastInodeNumber);
  }

  void readAll() {
    while (!directories.isEmpty()) {
      readNextDirectory();
    }
  }

  private void readNextDirectory() {
    Unread unread = directories.remove().unread;
    if (unread != null) {
      unread.readAll();
    }
  }

  private Inode inodeOf(StoredInode stored) {
    InodeImage image = stored.image();
    Inode known = byNumber.get(image.number());
    return known != null ? known : adopt(Images.create(image, volume), stored);
  }

  private Inode adopt(Inode inode, StoredInode stored) {
    Images.fill(inode, stored.image().metadata());
    inode.links = stored.links();
    byNumber.put(inode.number(), inode);
    if (inode instanceof Directory directory) {
      directory.unread = new Unread(directory, stored);
      directories.add(directory);
    }
    return inode;
  }
}
