package dev.inodium.vfs;

import static dev.inodium.vfs.MountFlags.MS_DEV;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;

/**
 * The files that most programs expect: a sticky {@code /tmp}; {@code /etc/passwd} and {@code
 * /etc/group} with root, user (1000) and nobody (65534); and a read-only file system at {@code
 * /dev} with null, zero, full, urandom and tty.
 */
public final class StandardLayout {
  private StandardLayout() {}

  /**
   * Lays the files out in an empty tree, through a privileged process. Backends call this when they
   * start.
   */
  public static void install(UnixProcess root) throws ErrnoException {
    Mode umask = root.umask(Mode.of(0));
    root.mkdir("/tmp", 01777);
    root.mkdir("/etc", 0755);
    writeFile(
        root,
        "/etc/passwd",
        """
        root:x:0:0:root:/:/bin/sh
        user:x:1000:1000:user:/tmp:/bin/sh
        nobody:x:65534:65534:nobody:/:/bin/false
        """);
    writeFile(root, "/etc/group", "root:x:0:\nuser:x:1000:\nnogroup:x:65534:\n");
    PathName dev = PathName.of("/dev");
    root.mkdir(dev, Mode.of(0755));
    root.mount(dev, MountOptions.DEFAULT.withFlags(MS_DEV).withSize(4096).withInodes(8));
    Mode node = Mode.of(FileType.CHARACTER_DEVICE, 0666);
    root.mknod(PathName.of("/dev/null"), node, 1, 3);
    root.mknod(PathName.of("/dev/zero"), node, 1, 5);
    root.mknod(PathName.of("/dev/full"), node, 1, 7);
    root.mknod(PathName.of("/dev/urandom"), node, 1, 9);
    root.mknod(PathName.of("/dev/tty"), node, 5, 0);
    // Read-only, so that on the real kernel nobody can add a node for a real disk.
    root.remount(dev, MS_DEV.or(MS_RDONLY));
    root.umask(umask);
  }

  private static void writeFile(UnixProcess root, String path, String text) throws ErrnoException {
    int fd = root.creat(path, 0644);
    root.write(fd, text);
    root.close(fd);
  }
}
