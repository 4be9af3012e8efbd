package dev.inodium.nio.attribute;

import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.OpenFlags.O_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;

import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.Quirks;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.Mode;
import java.io.IOException;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;

/** The posix view, which under another name is also the owner view. */
final class PosixView extends BasicView implements PosixFileAttributeView {
  private final String name;

  PosixView(InodiumPath path, boolean follow, String name) {
    super(path, follow);
    this.name = name;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public PosixStatus readAttributes() throws IOException {
    return new PosixStatus(path.getFileSystem(), Views.stat(path, follow));
  }

  @Override
  public void setPermissions(Set<PosixFilePermission> permissions) throws IOException {
    setMode(Modes.of(permissions));
  }

  @Override
  public UserPrincipal getOwner() throws IOException {
    return readAttributes().owner();
  }

  @Override
  public void setOwner(UserPrincipal owner) throws IOException {
    setIds(path.getFileSystem().accounts().uid(owner), Ids.UNCHANGED);
  }

  @Override
  public void setGroup(GroupPrincipal group) throws IOException {
    setIds(Ids.UNCHANGED, path.getFileSystem().accounts().gid(group));
  }

  void setMode(Mode mode) throws IOException {
    Use<Integer> change =
        (process, fd) -> {
          Restart.run(() -> process.fchmod(fd, mode));
          return 0;
        };
    try {
      if (follow) {
        Restart.run(() -> path.process().chmod(path.forCall(), mode));
      } else if (Quirks.CHMOD_ALWAYS_FOLLOWS) {
        withReadableOrWritable(change);
      } else {
        withOpen(O_NOFOLLOW, change);
      }
    } catch (ErrnoException e) {
      throw Errors.of(e, path);
    }
  }

  private void withReadableOrWritable(Use<Integer> use) throws IOException {
    try {
      withOpen(O_RDONLY, use);
    } catch (ErrnoException e) {
      if (e.errno() != EACCES) {
        throw e;
      }
      withOpen(O_WRONLY, use);
    }
  }

  void setIds(int uid, int gid) throws IOException {
    try {
      if (follow) {
        Restart.run(() -> path.process().chown(path.forCall(), uid, gid));
      } else {
        Restart.run(() -> path.process().lchown(path.forCall(), uid, gid));
      }
    } catch (ErrnoException e) {
      throw Errors.of(e, path);
    }
  }
}
