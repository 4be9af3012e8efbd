package dev.inodium.agent.nio;

import static dev.inodium.vfs.Errno.EBUSY;
import static dev.inodium.vfs.Errno.EROFS;
import static dev.inodium.vfs.Errno.EXDEV;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.inodium.agent.route.Route;
import dev.inodium.nio.jdk.Quirks;
import dev.inodium.nio.provider.Moves;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Copies and moves across the edge of a mount, which go as between two devices. Each step is an
 * ordinary call on one side.
 */
final class EdgeMoves {
  private static final int FILE_TYPE = 0170000;
  private static final int SET_IDS = 06000;
  private static final int STICKY = 01000;

  private EdgeMoves() {}

  static void copy(Path source, Path target, CopyOption[] options) throws IOException {
    Moves.checkCopyOptions(options);
    List<CopyOption> chosen = List.of(options);
    LinkOption[] links =
        chosen.contains(NOFOLLOW_LINKS) ? new LinkOption[] {NOFOLLOW_LINKS} : new LinkOption[0];
    PosixFileAttributes status = Files.readAttributes(source, PosixFileAttributes.class, links);
    if (Quirks.CHECKS_SOURCE_FIRST && !status.isSymbolicLink()) {
      source.getFileSystem().provider().checkAccess(source, AccessMode.READ);
    }
    if (makeRoom(status, target, chosen.contains(REPLACE_EXISTING))) {
      create(source, status, target, chosen.contains(COPY_ATTRIBUTES));
    }
  }

  static void move(Path source, Path target, CopyOption[] options) throws IOException {
    Moves.checkMoveOptions(options);
    List<CopyOption> chosen = List.of(options);
    if (chosen.contains(ATOMIC_MOVE)) {
      requireParents(source, target);
      throw refuseRename(source, target);
    }
    PosixFileAttributes status =
        Files.readAttributes(source, PosixFileAttributes.class, NOFOLLOW_LINKS);
    if (Quirks.CHECKS_SOURCE_FIRST && status.isDirectory()) {
      source.getFileSystem().provider().checkAccess(source, AccessMode.WRITE);
    }
    if (status.isOther()) {
      throw new FileSystemException(
          source.toString(),
          target.toString(),
          "a pipe, socket or device cannot cross the edge of a mount");
    }
    if (!makeRoom(status, target, chosen.contains(REPLACE_EXISTING))) {
      return;
    }
    requireParents(source, target);
    if (parentsShareDevice(source, target)) {
      throw refuseRename(source, target);
    }
    if (status.isDirectory()) {
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(source)) {
        if (entries.iterator().hasNext()) {
          throw new DirectoryNotEmptyException(source.toString());
        }
      }
    }
    create(source, status, target, true);
    undoOnFailure(target, () -> Files.delete(source));
  }

  /** Within one device, only a name that is {@code ..} or a mount point comes here. */
  private static FileSystemException refuseRename(Path source, Path target) throws IOException {
    return parentsShareDevice(source, target)
        ? new FileSystemException(source.toString(), target.toString(), EBUSY.message())
        : new AtomicMoveNotSupportedException(
            source.toString(), target.toString(), EXDEV.message());
  }

  private static boolean parentsShareDevice(Path source, Path target) throws IOException {
    Route from = Route.of(source.resolveSibling("."), true);
    Route to = Route.of(target.resolveSibling("."), true);
    return (from == null ? null : from.mount()) == (to == null ? null : to.mount())
        && Files.getAttribute(source.resolveSibling("."), "unix:dev")
            .equals(Files.getAttribute(target.resolveSibling("."), "unix:dev"));
  }

  /** The error of link(2), which looks both paths up before it compares their devices. */
  static FileSystemException refuseLink(Path link, Path existing) {
    try {
      keyOf(existing, NOFOLLOW_LINKS);
      requireParents(link, link);
      if (isTaken(link)) {
        return new FileAlreadyExistsException(link.toString(), existing.toString(), null);
      }
      boolean readOnly = Files.getFileStore(link.resolveSibling(".")).isReadOnly();
      return new FileSystemException(
          link.toString(), existing.toString(), (readOnly ? EROFS : EXDEV).message());
    } catch (IOException e) {
      return naming(e, link, existing);
    }
  }

  private static boolean isTaken(Path name) throws IOException {
    try {
      keyOf(name, NOFOLLOW_LINKS);
      return true;
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  /** Two mounts can show the same files. */
  static boolean isSameFile(Path first, Path second) throws IOException {
    return keyOf(first).equals(keyOf(second));
  }

  private static Object keyOf(Path path, LinkOption... links) throws IOException {
    try {
      return Files.readAttributes(path, BasicFileAttributes.class, links).fileKey();
    } catch (NoSuchFileException e) {
      if (Quirks.ENOTDIR_IS_MISSING) {
        // This tells the two apart, and blames the same path unless a link is not followed.
        Path unused = (links.length == 0 ? path : path.resolveSibling(".")).toRealPath();
      }
      throw e;
    }
  }

  /** rename(2) looks both directories up before it compares their devices. */
  private static void requireParents(Path source, Path target) throws FileSystemException {
    try {
      keyOf(source.resolveSibling("."));
      keyOf(target.resolveSibling("."));
    } catch (IOException e) {
      throw naming(e, source, target);
    }
  }

  /** The same failure, blamed on other paths. */
  static FileSystemException naming(IOException failure, Path first, @Nullable Path second) {
    String one = first.toString();
    String two = second == null ? null : second.toString();
    if (failure instanceof FileAlreadyExistsException) {
      return new FileAlreadyExistsException(one, two, null);
    }
    if (failure instanceof NotDirectoryException) {
      return new NotDirectoryException(one);
    }
    if (failure instanceof AtomicMoveNotSupportedException) {
      return new AtomicMoveNotSupportedException(one, two, EXDEV.message());
    }
    if (failure instanceof DirectoryNotEmptyException) {
      return new DirectoryNotEmptyException(null);
    }
    if (failure instanceof NoSuchFileException) {
      return new NoSuchFileException(one, two, null);
    }
    return failure instanceof AccessDeniedException
        ? new AccessDeniedException(one, two, null)
        : new FileSystemException(
            one,
            two,
            failure instanceof FileSystemException known
                ? known.getReason()
                : failure.getMessage());
  }

  /** Removes the target if it is in the way, and returns false if it is the source itself. */
  private static boolean makeRoom(PosixFileAttributes source, Path target, boolean replace)
      throws IOException {
    try {
      if (keyOf(target, NOFOLLOW_LINKS).equals(source.fileKey())) {
        return false;
      }
    } catch (IOException leftToTheNextCall) {
      return true;
    }
    if (!replace) {
      throw new FileAlreadyExistsException(target.toString());
    }
    Files.delete(target);
    return true;
  }

  private static void create(
      Path source, PosixFileAttributes status, Path target, boolean withAttributes)
      throws IOException {
    FileAttribute<?> mode = PosixFilePermissions.asFileAttribute(status.permissions());
    if (status.isSymbolicLink()) {
      Files.createSymbolicLink(target, Files.readSymbolicLink(source));
    } else if (status.isDirectory()) {
      Files.createDirectory(target, mode);
      addSpecialBits(source, target, STICKY);
    } else {
      copyData(source, target, mode);
    }
    if (withAttributes) {
      undoOnFailure(target, () -> copyAttributes(source, status, target));
    }
  }

  /** The JDK creates a copy with these bits, for which there is no file attribute. */
  private static void addSpecialBits(Path source, Path target, int which) {
    attempt(
        () -> {
          int bits = modeOf(source) & which;
          if (bits != 0) {
            Files.setAttribute(target, "unix:mode", modeOf(target) | bits);
          }
        });
  }

  private static int modeOf(Path file) throws IOException {
    return (Integer) Files.getAttribute(file, "unix:mode") & ~FILE_TYPE;
  }

  /** An interrupt does not stop the JDK's copy, so it must not close the channel. */
  private static void copyData(Path source, Path target, FileAttribute<?> mode) throws IOException {
    boolean interrupted = Thread.interrupted();
    try (InputStream in = Files.newInputStream(source)) {
      OutputStream out =
          Channels.newOutputStream(Files.newByteChannel(target, Set.of(CREATE_NEW, WRITE), mode));
      undoOnFailure(
          target,
          () -> {
            try (out) {
              addSpecialBits(source, target, SET_IDS | STICKY);
              in.transferTo(out);
            } catch (IOException e) {
              throw naming(e, source, target);
            }
          });
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** As in the JDK, only a failure to set the times counts. */
  private static void copyAttributes(Path source, PosixFileAttributes status, Path target)
      throws IOException {
    PosixFileAttributeView view =
        Files.getFileAttributeView(target, PosixFileAttributeView.class, NOFOLLOW_LINKS);
    if (status.isSymbolicLink()) {
      attempt(() -> copyOwner(status, view));
      return;
    }
    attempt(
        () -> {
          for (Map.Entry<String, Object> extended :
              Files.readAttributes(source, "user:*").entrySet()) {
            Files.setAttribute(target, "user:" + extended.getKey(), extended.getValue());
          }
        });
    view.setTimes(coarse(status.lastModifiedTime()), coarse(status.lastAccessTime()), null);
    attempt(
        () -> {
          copyOwner(status, view);
          Files.setAttribute(target, "unix:mode", modeOf(source));
        });
  }

  private static FileTime coarse(FileTime time) {
    return Quirks.ALWAYS_NANOSECONDS
        ? time
        : FileTime.from(time.to(TimeUnit.MICROSECONDS), TimeUnit.MICROSECONDS);
  }

  private static void copyOwner(PosixFileAttributes status, PosixFileAttributeView target)
      throws IOException {
    target.setOwner(status.owner());
    target.setGroup(status.group());
  }

  private static void undoOnFailure(Path created, Closeable rest) throws IOException {
    try {
      rest.close();
    } catch (IOException e) {
      attempt(() -> Files.delete(created));
      throw e;
    }
  }

  private static void attempt(Closeable step) {
    try {
      step.close();
    } catch (IOException | UnsupportedOperationException e) {
      // The JDK ignores it too.
    }
  }
}
