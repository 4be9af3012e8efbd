package dev.inodium.kernel.path;

import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.ENAMETOOLONG;
import static dev.inodium.vfs.Errno.ENOENT;

import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import org.jspecify.annotations.Nullable;

/**
 * A path walked up to its last component, which has not been looked up yet. A call that adds or
 * removes a name starts from here.
 */
public record LastComponent(Directory parent, Bytes name, Kind kind, boolean trailingSlash) {
  /** What the last component is. */
  public enum Kind {
    NAME,
    DOT,
    DOT_DOT,
    /** There is none: the path is only slashes. */
    ROOT;

    static Kind of(Bytes component) {
      if (component.length() > 2 || component.byteAt(0) != '.') {
        return NAME;
      }
      return component.length() == 1 ? DOT : component.byteAt(1) == '.' ? DOT_DOT : NAME;
    }
  }

  /**
   * Fails if the path ends in {@code .} or {@code ..} or is the root, none of which is an entry of
   * its own.
   */
  public void requireOrdinaryName(Errno otherwise) throws ErrnoException {
    if (kind != Kind.NAME) {
      throw otherwise.because(
          kind == Kind.ROOT
              ? "the path is the root directory"
              : "the path ends in " + name + ", which is no entry of its own");
    }
  }

  /** The entry of this name, not following a link or a mount. */
  public @Nullable Entry find() throws ErrnoException {
    return find(parent, name);
  }

  static @Nullable Entry find(Directory directory, Bytes name) throws ErrnoException {
    Entry entry = directory.find(name);
    if (entry == null && directory.isRemoved()) {
      throw ENOENT.because("the directory " + directory.entry() + " has been removed");
    }
    if (entry == null && name.length() > PathName.NAME_MAX) {
      throw ENAMETOOLONG.because(
          "a name has " + name.length() + " bytes, and the most is " + PathName.NAME_MAX);
    }
    return entry;
  }

  public Entry require() throws ErrnoException {
    Entry entry = find();
    if (entry == null) {
      throw missing(parent, name);
    }
    return entry;
  }

  static ErrnoException missing(Directory directory, Bytes name) {
    return ENOENT.because("there is no " + name + " in " + directory.entry());
  }

  public ErrnoException exists() {
    return EEXIST.because("there is a " + name + " in " + parent.entry() + " already");
  }
}
