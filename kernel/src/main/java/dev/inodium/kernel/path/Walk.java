package dev.inodium.kernel.path;

import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.Errno.ELOOP;
import static dev.inodium.vfs.Errno.ENAMETOOLONG;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.access.ProtectedRules;
import dev.inodium.kernel.inode.Attributes;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Symlink;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import org.jspecify.annotations.Nullable;

/**
 * The resolution of one path. A call walks either to the file or to its last component:
 *
 * <pre>
 * path      toLastComponent    toTarget
 * /a/b      "b" in /a          b, or what it links to
 * /a/b/     the same, marked   as above, and it must be a directory
 * /a/l/b    "b" in l's target
 * /a/l/..   ".." in l's target the parent of l's target, which need not be /a
 * /         no component       the process's root
 * </pre>
 *
 * <p>It recurses only into links, of which it follows 40 at most.
 */
public final class Walk {
  private static final int MAX_LINKS = 40;

  private final Task task;
  private final Credentials who;
  private final ProtectedRules protectedRules;
  private final Attributes attributes;
  private final ParentCache parentCache;
  private int linksFollowed;

  Walk(
      Task task,
      Credentials who,
      ProtectedRules protectedRules,
      Attributes attributes,
      ParentCache parentCache) {
    this.parentCache = parentCache;
    this.task = task;
    this.who = who;
    this.protectedRules = protectedRules;
    this.attributes = attributes;
  }

  /** The checks that need no tree. */
  public static void requireWellFormed(PathName path) throws ErrnoException {
    if (path.isEmpty()) {
      throw ENOENT.because("the path is empty");
    }
    if (path.length() >= PathName.PATH_MAX) {
      throw ENAMETOOLONG.because(
          "the path has " + path.length() + " bytes, and the most is " + (PathName.PATH_MAX - 1));
    }
  }

  public static Directory requireDirectory(Entry entry) throws ErrnoException {
    if (entry.inode() instanceof Directory directory) {
      return directory;
    }
    throw ENOTDIR.because(entry + " is not a directory");
  }

  /** Heeds AT_SYMLINK_NOFOLLOW and AT_EMPTY_PATH. */
  public Entry toTarget(int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    return requireNonNull(find(dirfd, path, flags, true));
  }

  /**
   * As {@link #toTarget}, but unless the file {@code mustExist}, null if only its own name is
   * missing. That is too common to pay for an exception.
   */
  public @Nullable Entry find(int dirfd, PathName path, AtFlags flags, boolean mustExist)
      throws ErrnoException {
    if (path.isEmpty() && flags.has(AT_EMPTY_PATH)) {
      return origin(dirfd);
    }
    LastComponent last = toLastComponent(dirfd, path);
    boolean mustBeDirectory = false;
    while (true) {
      // A trailing slash asks for a directory, and so follows a link whatever the flags say.
      mustBeDirectory |= last.trailingSlash();
      if (!mustExist && last.kind() == LastComponent.Kind.NAME && last.find() == null) {
        return null;
      }
      Entry entry = step(last);
      if (!(entry.inode() instanceof Symlink)
          || (flags.has(AT_SYMLINK_NOFOLLOW) && !mustBeDirectory)) {
        return mustBeDirectory ? requireDirectory(entry).entry() : entry;
      }
      last = throughLastLink(last, entry);
    }
  }

  public LastComponent toLastComponent(int dirfd, PathName path) throws ErrnoException {
    requireWellFormed(path);
    return toLastComponent(path.isAbsolute() ? task.root() : requireDirectory(origin(dirfd)), path);
  }

  /**
   * Follows the link that the last component turned out to be, up to the last component of its
   * target.
   */
  public LastComponent throughLastLink(LastComponent last, Entry link) throws ErrnoException {
    countLink(link);
    protectedRules.requireMayFollow(who, last.parent(), link);
    return intoLink(last.parent(), link);
  }

  /** Takes the last step: into a file system mounted there, but not through a link. */
  public Entry step(LastComponent last) throws ErrnoException {
    return step(last.parent(), last.name(), last.kind());
  }

  private Entry origin(int dirfd) throws ErrnoException {
    return dirfd == AT_FDCWD
        ? task.workingDirectory().entry()
        : task.descriptors().getAny(dirfd).entry();
  }

  private LastComponent toLastComponent(Directory start, PathName path) throws ErrnoException {
    int count = path.componentCount();
    if (count == 0) {
      return new LastComponent(start, Bytes.EMPTY, LastComponent.Kind.ROOT, false);
    }
    Directory parent = count == 1 ? start : parentCache.recall(start, path, who);
    if (parent == null) {
      parent = toParent(start, path);
    }
    Permissions.require(who, parent.entry(), Permissions.EXECUTE);
    Bytes name = path.component(count - 1);
    return new LastComponent(parent, name, LastComponent.Kind.of(name), path.hasTrailingSlash());
  }

  private Directory toParent(Directory start, PathName path) throws ErrnoException {
    Directory directory = start;
    int linksBefore = linksFollowed;
    boolean onlyNames = true;
    for (int i = 0; i < path.componentCount() - 1; i++) {
      Permissions.require(who, directory.entry(), Permissions.EXECUTE);
      Bytes name = path.component(i);
      LastComponent.Kind kind = LastComponent.Kind.of(name);
      onlyNames &= kind == LastComponent.Kind.NAME;
      directory = enter(directory, step(directory, name, kind));
    }
    if (onlyNames && linksFollowed == linksBefore) {
      parentCache.remember(start, path, who, directory);
    }
    return directory;
  }

  /** The directory that a component in the middle of a path stands for. */
  private Directory enter(Directory parent, Entry component) throws ErrnoException {
    Directory directory = parent;
    Entry entry = component;
    while (entry.inode() instanceof Symlink) {
      countLink(entry);
      LastComponent last = intoLink(directory, entry);
      directory = last.parent();
      entry = step(last);
    }
    return requireDirectory(entry);
  }

  private void countLink(Entry link) throws ErrnoException {
    if (++linksFollowed > MAX_LINKS) {
      throw ELOOP.because(
          "more than " + MAX_LINKS + " symbolic links were met, the last being " + link);
    }
  }

  /** A relative target starts at the directory that holds the link. */
  private LastComponent intoLink(Directory parent, Entry entry) throws ErrnoException {
    Symlink link = (Symlink) entry.inode();
    attributes.accessed(link);
    return toLastComponent(link.target().isAbsolute() ? task.root() : parent, link.target());
  }

  private Entry step(Directory directory, Bytes name, LastComponent.Kind kind)
      throws ErrnoException {
    if (kind != LastComponent.Kind.NAME) {
      return (kind == LastComponent.Kind.DOT_DOT ? above(directory).topmost() : directory).entry();
    }
    Entry entry = LastComponent.find(directory, name);
    if (entry == null) {
      throw LastComponent.missing(directory, name);
    }
    return entry.inode() instanceof Directory child && child.mounted() != null
        ? child.topmost().entry()
        : entry;
  }

  /** {@code ..} climbs out of a mounted file system, and stays put at the process's root. */
  private Directory above(Directory directory) {
    Directory named = directory.bottommost(task.root());
    Directory parent = named.parent();
    return named == task.root() || parent == null ? directory : parent;
  }
}
