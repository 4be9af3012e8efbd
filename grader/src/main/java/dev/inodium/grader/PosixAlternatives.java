package dev.inodium.grader;

import static dev.inodium.vfs.Access.W_OK;
import static dev.inodium.vfs.AtFlags.AT_EACCESS;
import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EBUSY;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static dev.inodium.vfs.Errno.ENOTEMPTY;
import static dev.inodium.vfs.Errno.EPERM;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.Access;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Which other errors POSIX would allow where Linux gives one: its synonyms, and any whose condition
 * also holds.
 */
final class PosixAlternatives {
  private static final Set<String> CREATING = Set.of("mkdir", "mkfifo", "symlink", "link");
  private static final Set<String> REMOVING = Set.of("unlink", "rmdir", "rename");

  private final UnixProcess process;
  private final Call call;
  private final Set<Errno> allowed = EnumSet.noneOf(Errno.class);

  private PosixAlternatives(UnixProcess process, Call call) {
    this.process = process;
    this.call = call;
  }

  /** The process is the emulator's, just after the call has failed there. */
  static Set<Errno> of(UnixProcess process, Call call, Errno linux) {
    PosixAlternatives alternatives = new PosixAlternatives(process, call);
    alternatives.allowed.add(linux);
    alternatives.addConditions();
    alternatives.addSynonyms();
    return alternatives.allowed;
  }

  private void addConditions() {
    List<PathName> paths =
        call.name().equals("symlink") ? call.paths().subList(1, 2) : call.paths();
    for (int i = 0; i < paths.size(); i++) {
      onPath(paths.get(i), i == paths.size() - 1);
    }
    if (call.name().equals("rename")) {
      onRename(paths.get(0), paths.get(1));
    }
    if (call.parameterNames().indexOf("fd") == 0) {
      onDescriptor(call.argument(0, Integer.class));
    }
  }

  private void addSynonyms() {
    String name = call.name();
    if (REMOVING.contains(name)) {
      allow(allowed.contains(ENOTEMPTY), EEXIST);
      allow(allowed.contains(EPERM), EACCES);
    }
    allow(name.equals("unlink") && allowed.contains(EISDIR), EPERM);
    allow(name.equals("F_SETLK") && allowed.contains(EAGAIN), EACCES);
    allow(name.equals("ftruncate") && allowed.contains(EINVAL), EBADF);
  }

  private void onPath(PathName path, boolean isLast) {
    String name = call.name();
    OpenFlags flags = name.equals("open") ? call.argument(1, OpenFlags.class) : O_RDONLY;
    boolean creates = (CREATING.contains(name) && isLast) || flags.has(O_CREAT);
    boolean mayBeMissing = creates || (name.equals("rename") && isLast);
    if (path.isEmpty()) {
      return;
    }
    onSpelling(path, mayBeMissing);
    if (path.componentCount() == 0) {
      return;
    }
    PathName parent =
        path.subpath(0, path.componentCount() - 1, path.isAbsolute()).resolve(PathName.of("."));
    failureOf("stat", parent).ifPresent(allowed::add);
    failureOf("lstat", path)
        .filter(errno -> errno != ENOENT || !mayBeMissing)
        .ifPresent(allowed::add);
    Optional<FileType> type = typeOf(path);
    if (REMOVING.contains(name)
        || (creates && (type.isEmpty() || !name.equals("open") || flags.has(O_EXCL)))) {
      failureOf("faccessat", AT_FDCWD, parent, W_OK, AT_EACCESS).ifPresent(allowed::add);
    }
    if (type.isEmpty()) {
      return;
    }
    boolean follows = name.matches("open|truncate|listdir|chdir");
    boolean isDirectory =
        (follows ? Oracle.status(process, "stat", path).map(Stat::type) : type)
            .equals(Optional.of(FileType.DIRECTORY));
    allow(REMOVING.contains(name) && isGuardedBySticky(parent, path), EPERM);
    allow(name.equals("truncate") && call.argument(1, Long.class) < 0, EINVAL);
    allow(creates && (!name.equals("open") || flags.has(O_EXCL)), EEXIST);
    allow(
        isDirectory && (flags.writable() || flags.has(O_CREAT) || name.matches("unlink|truncate")),
        EISDIR);
    allow(isDirectory && name.equals("link") && !isLast, EPERM);
    allow(!isDirectory && name.matches("rmdir|listdir|chdir"), ENOTDIR);
    allow(isDirectory && name.matches("rmdir|rename") && isLast && hasEntries(path), ENOTEMPTY);
    int rights =
        switch (name) {
          case "open" -> (flags.readable() ? 4 : 0) | (flags.writable() ? 2 : 0);
          case "listdir" -> 4;
          case "truncate" -> 2;
          case "chdir" -> 1;
          default -> 0;
        };
    failureOf("faccessat", AT_FDCWD, path, new Access(rights), AT_EACCESS)
        .filter(errno -> follows && errno == EACCES)
        .ifPresent(allowed::add);
  }

  /** For a path that ends in a slash, "." or "..", or is the root. */
  private void onSpelling(PathName path, boolean mayBeMissing) {
    String name = call.name();
    if (path.toString().matches("(.*/)?\\.\\.?/*|/+") && name.matches("rmdir|rename")) {
      allowed.addAll(List.of(EINVAL, EBUSY));
    }
    if (path.toString().matches("/+")) {
      allow(name.equals("rmdir") && hasEntries(path), ENOTEMPTY);
    } else if (path.hasTrailingSlash() && mayBeMissing && !name.equals("mkdir")) {
      PathName plain = path.subpath(0, path.componentCount(), path.isAbsolute());
      boolean exists = typeOf(plain).isPresent();
      allow(!typeOf(path).equals(Optional.of(FileType.DIRECTORY)), ENOTDIR);
      allow(!exists, ENOENT);
      allow(exists && CREATING.contains(name), EEXIST);
    }
  }

  private boolean isGuardedBySticky(PathName directory, PathName file) {
    return Oracle.status(process, "stat", directory)
            .filter(found -> found.mode().has(Mode.S_ISVTX) && !Unstated.isOwner(process, found))
            .isPresent()
        && Oracle.status(process, "lstat", file)
            .filter(found -> !Unstated.isOwner(process, found))
            .isPresent();
  }

  private void onRename(PathName from, PathName to) {
    boolean movesDirectory = typeOf(from).equals(Optional.of(FileType.DIRECTORY));
    typeOf(from)
        .flatMap(any -> typeOf(to))
        .ifPresent(
            target ->
                allow(
                    movesDirectory != (target == FileType.DIRECTORY),
                    movesDirectory ? ENOTDIR : EISDIR));
    allow(movesDirectory && to.toString().startsWith(from + "/"), EINVAL);
  }

  private void onDescriptor(int fd) {
    String name = call.name();
    allow(
        name.matches("p(read|write)|ftruncate|lseek")
            && call.arguments().stream()
                .anyMatch(argument -> argument instanceof Long number && number < 0),
        EINVAL);
    if (Call.of("F_GETFL", fd).invoke(process) instanceof Result.Success found
        && found.value() instanceof OpenFlags flags) {
      allow(
          (name.endsWith("read") && !flags.readable())
              || (name.endsWith("write") && !flags.writable()),
          EBADF);
    } else {
      allowed.add(EBADF);
    }
  }

  private void allow(boolean condition, Errno errno) {
    if (condition) {
      allowed.add(errno);
    }
  }

  private Optional<Errno> failureOf(String name, Object... arguments) {
    return Call.of(name, arguments).invoke(process) instanceof Result.Failure failure
        ? Optional.of(failure.errno())
        : Optional.empty();
  }

  private Optional<FileType> typeOf(PathName path) {
    return Oracle.status(process, "lstat", path).map(Stat::type);
  }

  private boolean hasEntries(PathName path) {
    return Call.of("listdir", path).invoke(process) instanceof Result.Success found
        && !found.value().equals(List.of());
  }
}
