package dev.inodium.nio.directory;

import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;

import dev.inodium.nio.attribute.FileTimes;
import dev.inodium.nio.attribute.Modes;
import dev.inodium.nio.attribute.PosixStatus;
import dev.inodium.nio.attribute.Views;
import dev.inodium.nio.jdk.Quirks;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The attributes of a name in an open directory, or without a name those of the directory. */
final class EntryView implements PosixFileAttributeView {
  private interface Change {
    void make(UnixProcess process, int fd) throws ErrnoException;
  }

  private final String viewName;
  private final DirectoryReader directory;
  private final @Nullable InodiumPath path;
  private final boolean follow;

  private EntryView(
      String viewName, DirectoryReader directory, @Nullable InodiumPath path, boolean follow) {
    this.viewName = viewName;
    this.directory = directory;
    this.path = path;
    this.follow = follow;
  }

  static <V extends FileAttributeView> @Nullable V of(
      Class<V> type, DirectoryReader directory, @Nullable InodiumPath path, boolean follow) {
    boolean basic = type.equals(BasicFileAttributeView.class);
    boolean known =
        basic || type == PosixFileAttributeView.class || type == FileOwnerAttributeView.class;
    return known
        ? type.cast(new EntryView(basic ? "basic" : "posix", directory, path, follow))
        : null;
  }

  @Override
  public String name() {
    return viewName;
  }

  @Override
  public PosixFileAttributes readAttributes() throws IOException {
    return directory.use(
        path,
        (process, dirfd) ->
            new PosixStatus(
                directory.view(),
                Restart.get(
                    () ->
                        path == null
                            ? process.fstat(dirfd)
                            : process.fstatat(
                                dirfd,
                                path.forCallAt(),
                                follow ? AtFlags.NONE : AT_SYMLINK_NOFOLLOW))));
  }

  @Override
  public void setTimes(
      @Nullable FileTime modified, @Nullable FileTime accessed, @Nullable FileTime created)
      throws IOException {
    change(
        (process, fd) ->
            process.futimens(
                fd, Views.complete(modified, accessed, () -> process.fstat(fd), FileTimes.COARSE)));
  }

  @Override
  public void setPermissions(Set<PosixFilePermission> permissions) throws IOException {
    Mode mode = Modes.of(permissions);
    InodiumPath name = path;
    if (Quirks.USES_FCHMODAT && follow && name != null) {
      directory.use(
          name,
          (process, dirfd) -> {
            Restart.run(() -> process.fchmodat(dirfd, name.forCall(), mode));
            return 0;
          });
    } else {
      change((process, fd) -> process.fchmod(fd, mode));
    }
  }

  @Override
  public UserPrincipal getOwner() throws IOException {
    return readAttributes().owner();
  }

  @Override
  public void setOwner(UserPrincipal owner) throws IOException {
    int uid = directory.view().accounts().uid(owner);
    change((process, fd) -> process.fchown(fd, uid, Ids.UNCHANGED));
  }

  @Override
  public void setGroup(GroupPrincipal group) throws IOException {
    int gid = directory.view().accounts().gid(group);
    change((process, fd) -> process.fchown(fd, Ids.UNCHANGED, gid));
  }

  private void change(Change change) throws IOException {
    InodiumPath name = path;
    directory.use(
        name,
        (process, dirfd) -> {
          int fd =
              name == null
                  ? dirfd
                  : Restart.get(
                      () ->
                          process.openat(
                              dirfd, name.forCallAt(), follow ? O_RDONLY : O_NOFOLLOW, Mode.of(0)));
          try {
            Restart.run(() -> change.make(process, fd));
            return 0;
          } finally {
            if (name != null) {
              Restart.attempt(() -> process.close(fd));
            }
          }
        });
  }
}
