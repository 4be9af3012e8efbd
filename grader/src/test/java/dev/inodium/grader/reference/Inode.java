package dev.inodium.grader.reference;

import static dev.inodium.vfs.FileType.DIRECTORY;

import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Timespec;
import java.util.Map;
import java.util.TreeMap;

/** A file of any type. */
final class Inode {
  static final int SET_UID = 04000;
  static final int SET_GID = 02000;
  static final int STICKY = 01000;

  final ReferenceModel system;
  final long number;
  final FileType type;
  final Map<String, Inode> entries = new TreeMap<>();
  final Pipe pipe = new Pipe();
  final Locks locks = new Locks();
  int mode;
  int uid;
  int gid;
  int links;
  Timespec atime;
  Timespec mtime;
  Timespec ctime;

  /** The contents of a regular file, or the target of a link. */
  byte[] data = {};

  Inode parent;
  boolean removed;

  Inode(ReferenceModel system, FileType type, int mode, int uid, int gid) {
    this.system = system;
    this.number = ++system.inodes;
    this.type = type;
    this.mode = mode;
    this.uid = uid;
    this.gid = gid;
    this.atime = system.now;
    this.mtime = system.now;
    this.ctime = system.now;
  }

  boolean isDirectory() {
    return type == DIRECTORY;
  }

  boolean has(int bits) {
    return (mode & bits) == bits;
  }

  boolean isInside(Inode directory) {
    return this == directory || (this != system.root && parent.isInside(directory));
  }

  void accessed() {
    atime = system.now;
  }

  void modified() {
    mtime = system.now;
    ctime = system.now;
  }

  void changed() {
    ctime = system.now;
  }

  void add(String name, Inode file) {
    entries.put(name, file);
    file.links++;
    if (file.isDirectory()) {
      file.parent = this;
      links++;
    }
    file.changed();
    modified();
  }

  void remove(String name) {
    Inode file = entries.get(name);
    entries.remove(name);
    file.links--;
    if (file.isDirectory()) {
      links--;
    }
    file.changed();
    modified();
  }

  /** Removes a name for good, and so a directory with its ".". */
  void delete(String name) {
    Inode file = entries.get(name);
    remove(name);
    if (file.isDirectory()) {
      file.links--;
      file.removed = true;
    }
  }

  void dropSetId() {
    mode &= ~SET_UID;
    if (has(0010)) {
      mode &= ~SET_GID;
    }
  }

  Stat stat() {
    return new Stat(
        0,
        number,
        type,
        Mode.of(mode),
        links,
        uid,
        gid,
        DeviceNumber.NONE,
        data.length,
        0,
        0,
        atime,
        mtime,
        ctime,
        ctime);
  }
}
