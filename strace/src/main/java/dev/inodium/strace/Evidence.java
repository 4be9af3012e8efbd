package dev.inodium.strace;

import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static java.util.Objects.requireNonNull;

import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Draws conclusions about the starting files from the results of one replay. A file that turns out
 * to be missing is also made at once, so that the replay can go on and show more.
 */
final class Evidence {
  private static final int MOST_LINKS = 8;

  private record Name(long directory, Bytes name) {}

  /** Where a file was created that may have been there already. */
  private record Place(Outline.File directory, Bytes name) {}

  private final Outline outline;
  private final Map<Long, Outline.File> byInode = new HashMap<>();
  private final Map<Long, Place> perhapsOld = new HashMap<>();

  /** The names whose presence or absence is the program's doing, or has been seen. */
  private final Set<Name> settled = new HashSet<>();

  private final Map<Outline.File, Long> startingSizes = new HashMap<>();
  private final Set<Long> resized = new HashSet<>();
  private final Set<Long> remoded = new HashSet<>();

  /** For a process that sees the outline's files, as they are at the start. */
  Evidence(Outline outline, UnixProcess process) {
    this.outline = outline;
    for (Outline.File file : outline.files()) {
      lstat(process, AT_FDCWD, file.path).ifPresent(stat -> byInode.put(keyOf(stat), file));
    }
  }

  static Optional<Stat> lstat(UnixProcess process, int dirfd, PathName path) {
    return stat(process, dirfd, path, AT_SYMLINK_NOFOLLOW);
  }

  static Optional<Stat> stat(UnixProcess process, int dirfd, PathName path, AtFlags flags) {
    return Call.of("fstatat", dirfd, path, flags.or(AT_EMPTY_PATH)).invoke(process)
            instanceof Result.Success found
        ? Optional.of((Stat) found.value())
        : Optional.empty();
  }

  /** Pipes and the first descriptors are on devices of their own. */
  private static long keyOf(Stat stat) {
    return stat.dev() << 48 | stat.ino();
  }

  private static PathName parentOf(PathName path) {
    return path.componentCount() > 1
        ? path.subpath(0, path.componentCount() - 1, path.isAbsolute())
        : PathName.of(path.isAbsolute() ? "/" : ".");
  }

  private static Bytes lastOf(PathName path) {
    return path.component(path.componentCount() - 1);
  }

  /** The path leads to a file, of this type if one is given. */
  void exists(
      UnixProcess process, int dirfd, PathName path, @Nullable FileType type, boolean follows) {
    exists(
        process,
        dirfd,
        path,
        path.hasTrailingSlash() ? FileType.DIRECTORY : type,
        follows ? MOST_LINKS : 0);
  }

  private void exists(
      UnixProcess process, int dirfd, PathName path, @Nullable FileType type, int links) {
    Optional<Stat> found =
        stat(process, dirfd, path, links > 0 ? AtFlags.NONE : AT_SYMLINK_NOFOLLOW);
    if (found.isPresent() || path.componentCount() == 0) {
      found
          .map(stat -> byInode.get(keyOf(stat)))
          .filter(file -> type != null)
          .ifPresent(file -> outline.setType(file, requireNonNull(type)));
      return;
    }
    PathName parent = parentOf(path);
    exists(process, dirfd, parent, FileType.DIRECTORY, MOST_LINKS);
    PathName plain = parent.child(lastOf(path));
    if (Call.of("readlinkat", dirfd, plain).invoke(process) instanceof Result.Success link) {
      if (links > 1) {
        exists(process, dirfd, parent.resolve(PathName.of((Bytes) link.value())), type, links - 1);
      }
      return;
    }
    place(process, dirfd, path)
        .ifPresent(
            place -> {
              Outline.File file =
                  outline.add(place.directory, place.name, type == null ? FileType.REGULAR : type);
              Call make =
                  file.type == FileType.DIRECTORY
                      ? Call.of("mkdirat", dirfd, plain, Mode.of(0755))
                      : Call.of(
                          "mknodat",
                          dirfd,
                          plain,
                          Mode.of(
                              file.type == FileType.CHARACTER_DEVICE ? file.type : FileType.REGULAR,
                              0644),
                          1,
                          3);
              if (make.invoke(process) instanceof Result.Success) {
                lstat(process, dirfd, plain).ifPresent(stat -> byInode.put(keyOf(stat), file));
              }
            });
  }

  /** Where the outline could have a file of this name, if nothing has ruled that out. */
  private Optional<Place> place(UnixProcess process, int dirfd, PathName path) {
    Bytes name = lastOf(path);
    return stat(process, dirfd, parentOf(path), AtFlags.NONE)
        .filter(
            parent ->
                !settled.contains(new Name(keyOf(parent), name))
                    && name.length() <= PathName.NAME_MAX
                    && !name.text().matches("\\.\\.?"))
        .map(parent -> byInode.get(keyOf(parent)))
        .filter(
            directory ->
                directory.type == FileType.DIRECTORY && !directory.children.containsKey(name))
        .map(directory -> new Place(directory, name));
  }

  void parentExists(UnixProcess process, int dirfd, PathName path) {
    exists(process, dirfd, parentOf(path), FileType.DIRECTORY, MOST_LINKS);
  }

  /** A component of the path that should be a directory is none. */
  void meetsAFile(UnixProcess process, int dirfd, PathName path) {
    exists(process, dirfd, parentOf(path), null, MOST_LINKS);
    exists(process, dirfd, parentOf(path).child(lastOf(path)), null, 0);
  }

  /** From now on, the log alone decides whether the name is there. */
  void settle(UnixProcess process, int dirfd, PathName path) {
    if (path.componentCount() > 0) {
      stat(process, dirfd, parentOf(path), AtFlags.NONE)
          .ifPresent(parent -> settled.add(new Name(keyOf(parent), lastOf(path))));
    }
  }

  /** Before an open that creates the file or finds it. Run the result afterwards. */
  Runnable mayExist(UnixProcess process, int dirfd, PathName path) {
    Optional<Place> place =
        path.componentCount() == 0 || lstat(process, dirfd, path).isPresent()
            ? Optional.empty()
            : place(process, dirfd, path);
    return () ->
        place.ifPresent(
            found ->
                lstat(process, dirfd, path).ifPresent(stat -> perhapsOld.put(keyOf(stat), found)));
  }

  private Optional<Outline.File> fileWithContents(Stat stat) {
    Place place = resized.contains(keyOf(stat)) ? null : perhapsOld.remove(keyOf(stat));
    if (place != null && !place.directory.children.containsKey(place.name)) {
      byInode.put(keyOf(stat), outline.add(place.directory, place.name, FileType.REGULAR));
    }
    return resized.contains(keyOf(stat))
        ? Optional.empty()
        : Optional.ofNullable(byInode.get(keyOf(stat)));
  }

  /** The replay has a smaller file than the log. */
  void isLarger(Stat stat, long size) {
    if (size > stat.size()) {
      fileWithContents(stat)
          .ifPresent(
              file ->
                  outline.grow(
                      file,
                      startingSizes.computeIfAbsent(file, key -> key.size) + size - stat.size()));
    }
  }

  /** A read has given other bytes in the log than in the replay. */
  void wasRead(Stat stat, long offset, long count, Bytes start) {
    fileWithContents(stat)
        .ifPresent(
            file -> {
              isLarger(stat, offset + count);
              outline.noteRead(file, offset, count, start);
            });
  }

  void hasMode(Stat stat, int mode) {
    Outline.File file = byInode.get(keyOf(stat));
    if (file != null && remoded.add(keyOf(stat))) {
      outline.setMode(file, mode);
    }
  }

  void isExecutable(Stat stat) {
    Optional.ofNullable(byInode.get(keyOf(stat)))
        .filter(file -> (file.mode & 0111) == 0)
        .ifPresent(file -> outline.setMode(file, file.mode | 0111));
  }

  void hasTarget(Stat stat, PathName target) {
    Optional.ofNullable(byInode.get(keyOf(stat)))
        .ifPresent(file -> outline.setTarget(file, target));
  }

  /** The user may not make the call. */
  void isDenied(UnixProcess process, int dirfd, PathName path, boolean byDirectory, int rights) {
    PathName guarded = byDirectory ? parentOf(path) : path;
    exists(process, dirfd, guarded, byDirectory ? FileType.DIRECTORY : null, MOST_LINKS);
    stat(process, dirfd, guarded, AtFlags.NONE)
        .map(stat -> byInode.get(keyOf(stat)))
        .ifPresent(
            file -> {
              // The user owns everything, so the owner's bits stand for whichever really applied.
              outline.deny(file, rights);
            });
  }

  /** The program has set it, so what is seen later says nothing of the start. */
  void noteResized(Stat stat) {
    resized.add(keyOf(stat));
  }

  void noteRemoded(Stat stat) {
    remoded.add(keyOf(stat));
  }
}
