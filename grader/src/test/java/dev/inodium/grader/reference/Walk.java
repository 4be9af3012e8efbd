package dev.inodium.grader.reference;

import static dev.inodium.grader.reference.Checks.failIf;
import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.ELOOP;
import static dev.inodium.vfs.Errno.ENAMETOOLONG;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static dev.inodium.vfs.FileType.SYMLINK;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import java.util.List;

/** The resolution of one path. */
final class Walk {
  /** The last component of a path, with its directory. For "/" the name is empty. */
  record Place(Inode directory, String name, boolean hasSlash) {
    boolean isOrdinary() {
      return !name.isEmpty() && !name.equals(".") && !name.equals("..");
    }

    /** Null if the name is free. */
    Inode lookUp() throws ErrnoException {
      if (name.equals("..")) {
        return directory.parent;
      }
      if (!isOrdinary()) {
        return directory;
      }
      failIf(directory.removed, ENOENT);
      failIf(name.length() > 255, ENAMETOOLONG);
      return directory.entries.get(name);
    }

    Inode existing() throws ErrnoException {
      Inode file = lookUp();
      failIf(file == null, ENOENT);
      return file;
    }
  }

  private final Task task;
  private int linksFollowed;

  Walk(Task task) {
    this.task = task;
  }

  static void checkLength(String path) throws ErrnoException {
    failIf(path.isEmpty(), ENOENT);
    failIf(path.length() > 4095, ENAMETOOLONG);
  }

  Place toPlace(Inode start, String path) throws ErrnoException {
    checkLength(path);
    Place place = new Place(path.startsWith("/") ? task.system.root : start, "", false);
    for (String name : List.of(path.split("/", -1))) {
      if (!name.isEmpty()) {
        Inode directory = follow(place).existing();
        failIf(!directory.isDirectory(), ENOTDIR);
        failIf(!task.may(directory, Task.SEARCH), EACCES);
        place = new Place(directory, name, false);
      }
    }
    return new Place(place.directory(), place.name(), path.endsWith("/"));
  }

  /** The place that a link leads to, or the same if there is none. */
  Place follow(Place place) throws ErrnoException {
    Inode link = place.lookUp();
    if (link == null || link.type != SYMLINK) {
      return place;
    }
    linksFollowed++;
    failIf(linksFollowed > 40, ELOOP);
    Place end = follow(toPlace(place.directory(), Bytes.copyOf(link.data).text()));
    return new Place(end.directory(), end.name(), end.hasSlash() || place.hasSlash());
  }

  Inode toFile(String path, boolean followsLast) throws ErrnoException {
    Place place = toPlace(task.cwd, path);
    if (followsLast || place.hasSlash()) {
      place = follow(place);
    }
    Inode file = place.existing();
    failIf(place.hasSlash() && !file.isDirectory(), ENOTDIR);
    return file;
  }
}
