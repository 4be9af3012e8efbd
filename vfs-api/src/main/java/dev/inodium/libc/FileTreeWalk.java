package dev.inodium.libc;

import static dev.inodium.libc.FtwFlags.FTW_ACTIONRETVAL;
import static dev.inodium.libc.FtwFlags.FTW_CHDIR;
import static dev.inodium.libc.FtwFlags.FTW_DEPTH;
import static dev.inodium.libc.FtwFlags.FTW_MOUNT;
import static dev.inodium.libc.FtwFlags.FTW_PHYS;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_DIRECTORY;
import static dev.inodium.vfs.OpenFlags.O_PATH;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One run of nftw(3). It keeps a stack of its own, since a tree can be deeper than a thread's.
 * Paths are {@link ByteStrings}.
 */
final class FileTreeWalk {
  private record Identity(long dev, long ino) {}

  private record Place(String path, int base, int level) {}

  /** A directory that has been entered, and the names in it that are still to visit. */
  private static final class Level {
    final Place place;
    final Stat stat;
    final Deque<String> names = new ArrayDeque<>();

    /** AT_FDCWD once the descriptor has been given up. */
    int fd;

    Level(Place place, Stat stat, int fd) {
      this.place = place;
      this.stat = stat;
      this.fd = fd;
    }
  }

  private final UnixProcess process;
  private final FtwVisitor visitor;
  private final int descriptors;
  private final FtwFlags flags;
  private final Set<Identity> entered = new HashSet<>();
  private final List<Level> levels = new ArrayList<>();
  private long device;
  private int origin = AT_FDCWD;

  FileTreeWalk(UnixProcess process, FtwVisitor visitor, int descriptors, FtwFlags flags) {
    this.process = process;
    this.visitor = visitor;
    this.descriptors = Math.max(1, descriptors);
    this.flags = flags;
  }

  int walk(PathName start) throws ErrnoException {
    if ((flags.bits() & ~31) != 0) {
      throw EINVAL.because("there is no such flag").in("nftw", start);
    }
    if (start.isEmpty()) {
      throw ENOENT.because("the path is empty").in("nftw", start);
    }
    String path = ByteStrings.of(start.bytes()).replaceFirst("(?<=[^/]|^/)/+\\z", "");
    int base = path.lastIndexOf('/') + 1;
    if (!flags.has(FTW_CHDIR)) {
      return walkFrom(new Place(path, base, 0));
    }
    origin = process.open(".", O_PATH.or(O_DIRECTORY).or(O_CLOEXEC));
    try {
      if (base > 0) {
        process.chdir(ByteStrings.toPath(path.substring(0, base)));
      }
      return walkFrom(new Place(path, base, 0));
    } finally {
      try {
        process.fchdir(origin);
      } finally {
        process.close(origin);
      }
    }
  }

  private int walkFrom(Place start) throws ErrnoException {
    try {
      int result = visit(start);
      while (true) {
        boolean skipsSiblings = isAction(result, FtwVisitor.FTW_SKIP_SIBLINGS);
        if (skipsSiblings || isAction(result, FtwVisitor.FTW_SKIP_SUBTREE)) {
          result = 0;
        }
        if (levels.isEmpty() || result != 0) {
          return result;
        }
        Level level = levels.get(levels.size() - 1);
        result =
            skipsSiblings || level.names.isEmpty()
                ? leave(level)
                : visit(child(level.place, level.names.remove()));
      }
    } finally {
      levels.forEach(level -> Stdio.ignoring(() -> release(level)));
    }
  }

  private static Place child(Place parent, String name) {
    String prefix = parent.path().endsWith("/") ? parent.path() : parent.path() + "/";
    return new Place(prefix + name, prefix.length(), parent.level() + 1);
  }

  private boolean isAction(int result, int action) {
    return flags.has(FTW_ACTIONRETVAL) && result == action;
  }

  private int visit(Place place) throws ErrnoException {
    Stat stat;
    FtwType link = FtwType.FTW_SL;
    try {
      stat = status(place, flags.has(FTW_PHYS));
    } catch (ErrnoException e) {
      if (e.errno() != ENOENT && (e.errno() != EACCES || place.level() == 0)) {
        throw e;
      }
      stat = flags.has(FTW_PHYS) ? null : linkStatus(place);
      link = FtwType.FTW_SLN;
      if (stat == null && place.level() == 0) {
        throw e;
      }
    }
    if (stat == null) {
      return report(place, null, FtwType.FTW_NS);
    }
    if (place.level() == 0) {
      device = stat.dev();
    } else if (flags.has(FTW_MOUNT) && stat.dev() != device) {
      return 0;
    }
    if (stat.type() != FileType.DIRECTORY) {
      return report(place, stat, stat.type() == FileType.SYMLINK ? link : FtwType.FTW_F);
    }
    // Entering each directory once is what makes a cycle of links harmless.
    return flags.has(FTW_PHYS) || entered.add(new Identity(stat.dev(), stat.ino()))
        ? enter(place, stat)
        : 0;
  }

  private Stat status(Place place, boolean physical) throws ErrnoException {
    return process.fstatat(
        parentFd(place), name(place), physical ? AT_SYMLINK_NOFOLLOW : AtFlags.NONE);
  }

  private @Nullable Stat linkStatus(Place place) {
    try {
      Stat stat = status(place, true);
      return stat.type() == FileType.SYMLINK ? stat : null;
    } catch (ErrnoException e) {
      return null;
    }
  }

  private int parentFd(Place place) {
    return place.level() == 0 ? AT_FDCWD : levels.get(place.level() - 1).fd;
  }

  /** What leads to the place from {@link #parentFd}. */
  private PathName name(Place place) {
    boolean near = parentFd(place) != AT_FDCWD || flags.has(FTW_CHDIR);
    String name = near ? place.path().substring(place.base()) : place.path();
    return ByteStrings.toPath(name.isEmpty() ? "." : name);
  }

  private int enter(Place place, Stat stat) throws ErrnoException {
    // Past the allowance, the outermost directory gives up its descriptor, and paths do its work.
    if (place.level() >= descriptors) {
      release(levels.get(place.level() - descriptors));
    }
    DirBuffer directory;
    try {
      directory = DirBuffer.open(process, parentFd(place), name(place));
    } catch (ErrnoException e) {
      if (e.errno() != EACCES) {
        throw e;
      }
      return report(place, stat, FtwType.FTW_DNR);
    }
    Level level = new Level(place, stat, directory.fd);
    levels.add(level);
    int result = flags.has(FTW_DEPTH) ? 0 : report(place, stat, FtwType.FTW_D);
    if (result != 0) {
      release(levels.remove(place.level()));
      return result;
    }
    if (flags.has(FTW_CHDIR)) {
      process.fchdir(directory.fd);
    }
    for (Optional<DirEntry> entry = directory.read(process);
        entry.isPresent();
        entry = directory.read(process)) {
      if (!entry.get().isDots()) {
        level.names.add(ByteStrings.of(entry.get().name()));
      }
    }
    return 0;
  }

  private int leave(Level level) throws ErrnoException {
    release(levels.remove(level.place.level()));
    int result = flags.has(FTW_DEPTH) ? report(level.place, level.stat, FtwType.FTW_DP) : 0;
    if (flags.has(FTW_CHDIR) && !levels.isEmpty()) {
      returnTo(levels.get(levels.size() - 1));
    }
    return result;
  }

  private void release(Level level) throws ErrnoException {
    int fd = level.fd;
    level.fd = AT_FDCWD;
    if (fd != AT_FDCWD) {
      process.close(fd);
    }
  }

  private void returnTo(Level parent) throws ErrnoException {
    if (parent.fd != AT_FDCWD) {
      process.fchdir(parent.fd);
      return;
    }
    // ".." works at any depth, but after a link it is somewhere else.
    Stdio.ignoring(() -> process.chdir(".."));
    if (!isWorkingDirectory(parent.stat)) {
      process.fchdir(origin);
      process.chdir(ByteStrings.toPath(parent.place.path()));
    }
  }

  private boolean isWorkingDirectory(Stat stat) throws ErrnoException {
    return process.fstatat(AT_FDCWD, PathName.of(""), AtFlags.AT_EMPTY_PATH).isSameFile(stat);
  }

  private int report(Place place, @Nullable Stat stat, FtwType type) throws ErrnoException {
    return visitor.visit(
        new FtwEntry(
            ByteStrings.toPath(place.path()),
            Optional.ofNullable(stat),
            type,
            place.base(),
            place.level()));
  }
}
