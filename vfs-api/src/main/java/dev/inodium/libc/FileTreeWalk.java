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

import dev.inodium.libc.text.Octets;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One run of nftw(3). Paths are {@link Octets}. */
final class FileTreeWalk {
  private record Identity(long dev, long ino) {}

  /** A path, and how calls reach it: as {@code name} from {@code dirfd}. */
  private record Place(String path, int base, int level, int dirfd, String name) {}

  private final UnixProcess process;
  private final FtwVisitor visitor;
  private final int descriptors;
  private final FtwFlags flags;
  private final Set<Identity> entered = new HashSet<>();
  private long device;
  private int origin = AT_FDCWD;

  FileTreeWalk(UnixProcess process, FtwVisitor visitor, int descriptors, FtwFlags flags) {
    this.process = process;
    this.visitor = visitor;
    this.descriptors = descriptors;
    this.flags = flags;
  }

  int walk(PathName start) throws ErrnoException {
    if ((flags.bits() & ~31) != 0) {
      throw EINVAL.because("there is no such flag").in("nftw", start);
    }
    if (start.isEmpty()) {
      throw ENOENT.because("the path is empty").in("nftw", start);
    }
    String path = Octets.of(start.bytes()).replaceFirst("(?<=[^/]|^/)/+\\z", "");
    int base = path.lastIndexOf('/') + 1;
    if (!flags.has(FTW_CHDIR)) {
      return walkFrom(new Place(path, base, 0, AT_FDCWD, path));
    }
    origin = process.open(".", O_PATH.or(O_DIRECTORY).or(O_CLOEXEC));
    try {
      if (base > 0) {
        process.chdir(Octets.toPath(path.substring(0, base)));
      }
      return walkFrom(
          new Place(path, base, 0, AT_FDCWD, base == path.length() ? "." : path.substring(base)));
    } finally {
      try {
        process.fchdir(origin);
      } finally {
        process.close(origin);
      }
    }
  }

  private int walkFrom(Place start) throws ErrnoException {
    int result = visit(start);
    return isAction(result, FtwVisitor.FTW_SKIP_SIBLINGS) ? 0 : result;
  }

  private boolean isAction(int result, int action) {
    return flags.has(FTW_ACTIONRETVAL) && result == action;
  }

  private int visit(Place place) throws ErrnoException {
    int result = classify(place);
    return isAction(result, FtwVisitor.FTW_SKIP_SUBTREE) ? 0 : result;
  }

  private int classify(Place place) throws ErrnoException {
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
        ? directory(place, stat)
        : 0;
  }

  private Stat status(Place place, boolean physical) throws ErrnoException {
    return process.fstatat(
        place.dirfd(), Octets.toPath(place.name()), physical ? AT_SYMLINK_NOFOLLOW : AtFlags.NONE);
  }

  private @Nullable Stat linkStatus(Place place) {
    try {
      Stat stat = status(place, true);
      return stat.type() == FileType.SYMLINK ? stat : null;
    } catch (ErrnoException e) {
      return null;
    }
  }

  private int directory(Place place, Stat stat) throws ErrnoException {
    DirBuffer directory;
    try {
      directory = DirBuffer.open(process, place.dirfd(), Octets.toPath(place.name()));
    } catch (ErrnoException e) {
      if (e.errno() != EACCES) {
        throw e;
      }
      return report(place, stat, FtwType.FTW_DNR);
    }
    boolean open = true;
    int result;
    try {
      result = flags.has(FTW_DEPTH) ? 0 : report(place, stat, FtwType.FTW_D);
      if (result != 0) {
        return result;
      }
      if (flags.has(FTW_CHDIR)) {
        process.fchdir(directory.fd);
      }
      List<String> names = new ArrayList<>();
      for (Optional<DirEntry> entry = directory.read(process);
          entry.isPresent();
          entry = directory.read(process)) {
        if (!entry.get().isDots()) {
          names.add(Octets.of(entry.get().name()));
        }
      }
      // Past the allowance of descriptors, paths do the work.
      if (place.level() + 1 >= descriptors) {
        open = false;
        process.close(directory.fd);
      }
      result = children(place, open ? directory.fd : AT_FDCWD, names);
    } finally {
      if (open) {
        process.close(directory.fd);
      }
    }
    if (result == 0 && flags.has(FTW_DEPTH)) {
      result = report(place, stat, FtwType.FTW_DP);
    }
    if (flags.has(FTW_CHDIR) && place.level() > 0) {
      returnToParent(place);
    }
    return result;
  }

  private int children(Place parent, int dirfd, List<String> names) throws ErrnoException {
    String prefix = parent.path().endsWith("/") ? parent.path() : parent.path() + "/";
    for (String name : names) {
      boolean near = dirfd != AT_FDCWD || flags.has(FTW_CHDIR);
      int result =
          visit(
              new Place(
                  prefix + name,
                  prefix.length(),
                  parent.level() + 1,
                  dirfd,
                  near ? name : prefix + name));
      if (result != 0) {
        return isAction(result, FtwVisitor.FTW_SKIP_SIBLINGS) ? 0 : result;
      }
    }
    return 0;
  }

  /** Not by "..", which after a link is somewhere else. */
  private void returnToParent(Place place) throws ErrnoException {
    if (place.dirfd() != AT_FDCWD) {
      process.fchdir(place.dirfd());
    } else {
      process.fchdir(origin);
      process.chdir(Octets.toPath(place.path().substring(0, place.base())));
    }
  }

  private int report(Place place, @Nullable Stat stat, FtwType type) throws ErrnoException {
    return visitor.visit(
        new FtwEntry(
            Octets.toPath(place.path()),
            Optional.ofNullable(stat),
            type,
            place.base(),
            place.level()));
  }
}
