package dev.inodium.nio.provider;

import static dev.inodium.vfs.Access.R_OK;
import static dev.inodium.vfs.Access.W_OK;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.EXDEV;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.Objects.requireNonNull;

import dev.inodium.nio.attribute.BasicStatus;
import dev.inodium.nio.attribute.Views;
import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.Quirks;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.vfs.Access;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import java.io.IOException;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Copy and move, in the JDK's steps and so with its gaps: only ATOMIC_MOVE is a single call. Two
 * {@link FileSystem}s count as different devices.
 */
public final class Moves {
  private Moves() {}

  /** Refuses what a copy does not take, and says whether an interrupt is to stop it. */
  public static boolean checkCopyOptions(CopyOption... options) {
    boolean interruptible = false;
    for (CopyOption option : options) {
      // By name, since javac warns of any use of the class.
      boolean extended = option.getClass().getName().equals("com.sun.nio.file.ExtendedCopyOption");
      if (!extended
          && option != REPLACE_EXISTING
          && option != NOFOLLOW_LINKS
          && option != COPY_ATTRIBUTES) {
        throw new UnsupportedOperationException("Unsupported copy option: " + option);
      }
      interruptible |= extended;
    }
    return interruptible;
  }

  static void copy(InodiumPath source, InodiumPath target, CopyOption... options)
      throws IOException {
    boolean interruptible = checkCopyOptions(options);
    Stat status = Views.stat(source, !has(options, NOFOLLOW_LINKS));
    if (status.type() != FileType.SYMLINK) {
      checkFirst(source, R_OK);
    }
    if (makeRoom(source, status, target, has(options, REPLACE_EXISTING))) {
      new Copy(source, status, target, has(options, COPY_ATTRIBUTES)).make(interruptible);
    }
  }

  public static void checkMoveOptions(CopyOption... options) {
    for (CopyOption option : options) {
      if (requireNonNull(option) != REPLACE_EXISTING
          && option != NOFOLLOW_LINKS
          && option != ATOMIC_MOVE) {
        throw new UnsupportedOperationException("Unsupported option: " + option);
      }
    }
  }

  static void move(InodiumPath source, InodiumPath target, CopyOption... options)
      throws IOException {
    checkMoveOptions(options);
    if (has(options, ATOMIC_MOVE)) {
      try {
        rename(source, target);
        return;
      } catch (ErrnoException e) {
        throw Errors.ofAtomicMove(e, source, target);
      }
    }
    Stat status = Views.stat(source, false);
    if (status.type() == FileType.DIRECTORY) {
      checkFirst(source, W_OK);
    }
    try {
      if (makeRoom(source, status, target, has(options, REPLACE_EXISTING))) {
        rename(source, target);
      }
    } catch (ErrnoException e) {
      if (e.errno() != EXDEV && e.errno() != EISDIR) {
        throw Errors.of(e, source, target);
      }
      moveByCopying(source, status, target);
    }
  }

  private static void moveByCopying(InodiumPath source, Stat status, InodiumPath target)
      throws IOException {
    if (status.type() == FileType.DIRECTORY) {
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(source)) {
        if (entries.iterator().hasNext()) {
          throw new DirectoryNotEmptyException(source.toString());
        }
      }
    }
    Copy copy = new Copy(source, status, target, true);
    if (new BasicStatus(source.process(), status).isOther() && status.type() != FileType.SOCKET) {
      copy.makeNode();
    } else {
      copy.make(false);
    }
    try {
      remove(source, status);
    } catch (IOException e) {
      copy.undo();
      throw e instanceof ErrnoException failure ? Errors.of(failure, source) : e;
    }
  }

  private static void checkFirst(InodiumPath source, Access rights) throws IOException {
    try {
      if (Quirks.CHECKS_SOURCE_FIRST) {
        source.access(rights);
      }
    } catch (ErrnoException e) {
      throw Errors.of(e, source);
    }
  }

  /** Removes the target if it is in the way, and returns false if it is the source itself. */
  private static boolean makeRoom(
      InodiumPath source, Stat status, InodiumPath target, boolean replace) throws IOException {
    Stat old;
    try {
      old = target.statIfExists(false);
    } catch (ErrnoException leftToTheNextCall) {
      return true;
    }
    if (old == null) {
      return true;
    }
    if (old.isSameFile(status) && source.getFileSystem().sharesFilesWith(target.getFileSystem())) {
      return false;
    }
    if (!replace) {
      throw new FileAlreadyExistsException(target.toString());
    }
    try {
      remove(target, old);
    } catch (ErrnoException e) {
      if (e.errno() != ENOENT || !Quirks.CHECKS_SOURCE_FIRST) {
        throw Errors.of(e, target);
      }
    }
    return true;
  }

  /** Fails with the errno, unless the trouble is that a directory is not empty. */
  static void remove(InodiumPath path, Stat status)
      throws ErrnoException, DirectoryNotEmptyException {
    if (status.type() != FileType.DIRECTORY) {
      path.process().unlink(path.forCall());
      return;
    }
    try {
      path.process().rmdir(path.forCall());
    } catch (ErrnoException e) {
      if (Errors.isNotEmpty(e)) {
        throw new DirectoryNotEmptyException(path.toString());
      }
      throw e;
    }
  }

  private static void rename(InodiumPath source, InodiumPath target) throws ErrnoException {
    requireOneView(source, target);
    source.process().rename(source.forCall(), forCallBy(source, target));
  }

  /** A sibling file system may have another working directory. */
  static PathName forCallBy(InodiumPath caller, InodiumPath other) {
    return (caller.getFileSystem() == other.getFileSystem() ? other : other.toAbsolutePath())
        .forCall();
  }

  static void requireOneView(InodiumPath first, InodiumPath second) throws ErrnoException {
    if (!first.getFileSystem().isSameFileSystem(second.getFileSystem())) {
      throw EXDEV.because("the paths belong to different FileSystems");
    }
  }

  private static boolean has(CopyOption[] options, CopyOption wanted) {
    return Arrays.asList(options).contains(wanted);
  }
}
