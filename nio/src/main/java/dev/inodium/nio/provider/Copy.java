package dev.inodium.nio.provider;

import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.nio.attribute.FileTimes;
import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.XattrFlags;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;

/**
 * Creates a file like another, where there is none yet, and removes it again if that fails half
 * way.
 */
final class Copy {
  private static final int CHUNK = 64 * 1024;
  private static final Mode NO_MODE = Mode.of(0);

  private final InodiumPath source;
  private final Stat status;
  private final InodiumPath target;
  private final boolean withAttributes;
  private final UnixProcess reader;
  private final UnixProcess writer;

  Copy(InodiumPath source, Stat status, InodiumPath target, boolean withAttributes) {
    this.source = source;
    this.status = status;
    this.target = target;
    this.withAttributes = withAttributes;
    reader = source.process();
    writer = target.process();
  }

  /** Anything but a directory or link is copied by reading it. */
  void make(boolean interruptible) throws IOException {
    try {
      switch (status.type()) {
        case DIRECTORY -> makeDirectory();
        case SYMLINK -> makeLink();
        default -> makeFile(interruptible);
      }
    } catch (ErrnoException e) {
      throw Errors.of(e, target);
    }
  }

  /** Makes a pipe or device node of the same kind. */
  void makeNode() throws IOException {
    try {
      Restart.run(
          () ->
              writer.mknod(
                  target.forCall(),
                  Mode.of(status.type(), status.mode().bits()),
                  status.rdev().major(),
                  status.rdev().minor()));
      undoOnFailure(this::copyAttributesByPath);
    } catch (ErrnoException e) {
      throw Errors.of(e, target);
    }
  }

  void undo() {
    Restart.attempt(
        status.type() == FileType.DIRECTORY
            ? () -> writer.rmdir(target.forCall())
            : () -> writer.unlink(target.forCall()));
  }

  private void undoOnFailure(Closeable rest) throws IOException {
    try {
      rest.close();
    } catch (IOException e) {
      undo();
      throw e;
    }
  }

  private void makeLink() throws IOException {
    Bytes text;
    try {
      text = reader.readlink(source.forCall());
    } catch (ErrnoException e) {
      throw Errors.of(e, source);
    }
    writer.symlink(PathName.of(text), target.forCall());
    if (withAttributes) {
      Restart.attempt(() -> writer.lchown(target.forCall(), status.uid(), status.gid()));
    }
  }

  private void makeDirectory() throws IOException {
    writer.mkdir(target.forCall(), status.mode());
    if (withAttributes) {
      undoOnFailure(this::copyDirectoryAttributes);
    }
  }

  private void copyDirectoryAttributes() throws ErrnoException {
    int out;
    try {
      out = target.open(O_RDONLY, NO_MODE);
    } catch (ErrnoException unreadable) {
      copyAttributesByPath();
      return;
    }
    try {
      copyOwnerAndMode(out);
      Restart.attempt(
          () -> {
            int in = source.open(O_RDONLY, NO_MODE);
            copyExtendedAttributes(in, out);
            reader.close(in);
          });
      Restart.run(() -> writer.futimens(out, times()));
    } finally {
      Restart.attempt(() -> writer.close(out));
    }
  }

  private void makeFile(boolean interruptible) throws IOException {
    int in;
    try {
      in = source.open(O_RDONLY, NO_MODE);
    } catch (ErrnoException e) {
      throw Errors.of(e, source);
    }
    try {
      int out = target.open(O_WRONLY.or(O_CREAT).or(O_EXCL), status.mode());
      undoOnFailure(() -> fillAndClose(in, out, interruptible));
    } finally {
      Restart.attempt(() -> reader.close(in));
    }
  }

  private void fillAndClose(int in, int out, boolean interruptible) throws IOException {
    try {
      copyData(in, out, interruptible);
      if (withAttributes) {
        copyOwnerAndMode(out);
        copyExtendedAttributes(in, out);
        Restart.run(() -> writer.futimens(out, times()));
      }
    } finally {
      Restart.attempt(() -> writer.close(out));
    }
  }

  private void copyData(int in, int out, boolean interruptible) throws IOException {
    ByteBuffer buffer =
        ByteBuffer.allocate(status.size() == 0 ? 4096 : (int) Math.min(CHUNK, status.size()));
    try {
      InodiumFileSystem.openerOf(source).writeBackMappings(status);
      while (Restart.get(() -> reader.read(in, buffer.clear())) > 0) {
        if (interruptible && Thread.currentThread().isInterrupted()) {
          throw new FileSystemException(source.toString(), target.toString(), "Operation canceled");
        }
        buffer.flip();
        while (buffer.hasRemaining()) {
          Restart.run(() -> writer.write(out, buffer));
        }
      }
    } catch (ErrnoException e) {
      throw Errors.of(e, source, target);
    }
  }

  /** If the owner cannot be kept, the mode stays as the umask made it. */
  private void copyOwnerAndMode(int out) {
    Restart.attempt(
        () ->
            Restart.run(
                () -> {
                  writer.fchown(out, status.uid(), status.gid());
                  writer.fchmod(out, status.mode());
                }));
  }

  private void copyAttributesByPath() throws ErrnoException {
    PathName path = target.forCall();
    Restart.attempt(
        () ->
            Restart.run(
                () -> {
                  writer.chown(path, status.uid(), status.gid());
                  writer.chmod(path, status.mode());
                }));
    Restart.run(() -> writer.utimensat(AT_FDCWD, path, times(), AtFlags.NONE));
  }

  private void copyExtendedAttributes(int in, int out) {
    Restart.attempt(
        () -> {
          for (Bytes name : reader.flistxattr(in)) {
            Restart.attempt(
                () -> writer.fsetxattr(out, name, reader.fgetxattr(in, name), XattrFlags.NONE));
          }
        });
  }

  private Times times() {
    return FileTimes.toTimes(
        FileTimes.of(status.atime()), FileTimes.of(status.mtime()), FileTimes.COARSE);
  }
}
