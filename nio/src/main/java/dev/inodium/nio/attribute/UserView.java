package dev.inodium.nio.attribute;

import static java.util.Objects.requireNonNull;

import dev.inodium.nio.path.InodiumPath;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.XattrFlags;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.List;

/** The extended attributes in the {@code user.} namespace. */
final class UserView implements UserDefinedFileAttributeView {
  private static final String NAMESPACE = "user.";

  private final BasicView file;

  UserView(InodiumPath path, boolean follow) {
    file = new BasicView(path, follow);
  }

  @Override
  public String name() {
    return "user";
  }

  @Override
  public List<String> list() throws IOException {
    return doing(
        "Unable to get list of extended attributes",
        (process, fd) ->
            process.flistxattr(fd).stream()
                .map(Bytes::text)
                .filter(name -> name.startsWith(NAMESPACE))
                .map(name -> name.substring(NAMESPACE.length()))
                .toList());
  }

  @Override
  public int size(String name) throws IOException {
    return get(name).length();
  }

  Bytes get(String name) throws IOException {
    return doing(
        "Unable to get size of extended attribute '" + name + "'",
        (process, fd) -> process.fgetxattr(fd, key(name)));
  }

  @Override
  public int read(String name, ByteBuffer into) throws IOException {
    if (into.isReadOnly()) {
      throw new IllegalArgumentException("Read-only buffer");
    }
    String action = "Error reading extended attribute '" + name + "'";
    Bytes value = doing(action, (process, fd) -> process.fgetxattr(fd, key(name)));
    if (value.length() > into.remaining()) {
      throw failure(action + ": Insufficient space in buffer");
    }
    into.put(value.asBuffer());
    return value.length();
  }

  @Override
  public int write(String name, ByteBuffer from) throws IOException {
    Bytes value = Bytes.readFrom(from.duplicate());
    doing(
        "Error writing extended attribute '" + name + "'",
        (process, fd) -> {
          process.fsetxattr(fd, key(name), value, XattrFlags.NONE);
          return from.position(from.limit());
        });
    return value.length();
  }

  @Override
  public void delete(String name) throws IOException {
    doing(
        "Unable to delete extended attribute '" + name + "'",
        (process, fd) -> {
          process.fremovexattr(fd, key(name));
          return 0;
        });
  }

  private Bytes key(String name) throws IOException {
    Bytes key = Bytes.of(NAMESPACE + requireNonNull(name));
    if (key.length() > PathName.NAME_MAX) {
      throw failure("'" + NAMESPACE + name + "' is too big");
    }
    // C ends the name there.
    int nul = key.indexOf((byte) 0);
    return nul < 0 ? key : key.slice(0, nul);
  }

  private <T> T doing(String action, BasicView.Use<T> use) throws IOException {
    return file.withReadable(
        (process, fd) -> {
          try {
            return use.of(process, fd);
          } catch (ErrnoException e) {
            throw failure(action + ": " + e.errno().message());
          }
        });
  }

  private FileSystemException failure(String reason) {
    return new FileSystemException(file.path.toString(), null, reason);
  }
}
