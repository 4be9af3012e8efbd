package dev.inodium.nio.differential;

import static dev.inodium.vfs.MountFlags.MS_RDONLY;

import dev.inodium.kernel.Kernel;
import dev.inodium.nio.Inodium;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;

/**
 * The mounts in which programs run, made by a shell script for the real kernel and by calls for
 * Inodium.
 *
 * <p>They lie eight read-only directories deep in a scratch folder. A link leads at most two levels
 * above its directory, and a path has at most three more names, so no program can climb out.
 *
 * @param privileged whether root made the real mounts, so that there are files of another owner and
 *     a second group
 */
record Layout(String scratch, boolean privileged) {
  static final int USER = 1000;
  static final int SECOND_GROUP = 2000;
  static final List<String> OTHER_MOUNTS =
      List.of("other", "other", "small", "small", "shared", "frozen");
  static final List<String> WRITABLE_MOUNTS = List.of("box", "other", "small");
  private static final String PADDING = "/1/2/3/4/5/6/7/8";

  String base() {
    return scratch + PADDING;
  }

  String box() {
    return base() + "/box";
  }

  String markers() {
    return scratch + "/markers";
  }

  /** Mounts everything, and runs its arguments in the box. */
  String script() {
    return """
    set -e
    scratch=$1; shift
    mount -t tmpfs -o size=1m,mode=755 inodium "$scratch"
    mkdir -p "$scratch/markers" "$scratch%1$s"
    cd "$scratch%1$s"
    mkdir box other small shared frozen
    mount -t tmpfs -o mode=777 inodium "$scratch/markers"
    for name in box other; do mount -t tmpfs -o size=64m,mode=755%2$s inodium $name; done
    mount -t tmpfs -o size=16k,mode=755%2$s inodium small
    for name in shared frozen; do
      mount -t tmpfs -o size=64m,mode=1777 inodium $name
      printf public > $name/a; printf secret > $name/b; chmod 600 $name/b; mkdir $name/c
    done
    for name in %3$s "$scratch"; do mount --options-mode=ignore -o remount,ro "$name"; done
    cd box
    exec "$@"
    """
        .formatted(
            PADDING,
            privileged ? ",uid=1000,gid=1000" : "",
            privileged ? "frozen" : "frozen shared");
  }

  /** What the script made in the shared directory, which only root could change. */
  boolean isFixture(Path file) {
    return file.getParent().endsWith("shared") && file.getFileName().toString().matches("[abc]");
  }

  FileSystem inodium() throws IOException {
    Kernel kernel =
        Kernel.builder()
            .clock(InstantSource.system())
            .config(SystemConfig.DEFAULT.withProtections(HOST_PROTECTIONS))
            .build();
    UnixProcess root = kernel.init();
    FileSystem asRoot = Inodium.viewOf(root);
    mount(asRoot, scratch, 1 << 20, 0755, false);
    mount(asRoot, markers(), 1 << 20, 0777, false);
    for (String name : WRITABLE_MOUNTS) {
      mount(asRoot, base() + "/" + name, name.equals("small") ? 16 << 10 : 64 << 20, 0755, true);
    }
    for (String name : List.of("shared", "frozen")) {
      Path top = mount(asRoot, base() + "/" + name, 64 << 20, 01777, false);
      Files.writeString(top.resolve("a"), "public");
      Files.setAttribute(Files.writeString(top.resolve("b"), "secret"), "unix:mode", 0600);
      Files.createDirectory(top.resolve("c"));
    }
    if (!privileged) {
      for (Path file : NameOperations.tree(asRoot.getPath(scratch))) {
        root.chown(file.toString(), USER, USER);
      }
      root.remount(base() + "/shared", MS_RDONLY);
    }
    root.remount(base() + "/frozen", MS_RDONLY);
    root.remount(scratch, MS_RDONLY);
    root.chdir(box());
    return Inodium.asUser(
        Inodium.viewOf(root), USER, USER, privileged ? new int[] {SECOND_GROUP} : new int[0]);
  }

  private static Path mount(FileSystem asRoot, String at, long size, int mode, boolean usersOwn)
      throws IOException {
    UnixProcess root = Inodium.processOf(asRoot);
    Path point = Files.createDirectories(asRoot.getPath(at));
    root.mount(at, MountOptions.DEFAULT.withSize(size));
    root.chmod(at, mode);
    if (usersOwn) {
      root.chown(at, USER, USER);
    }
    return point;
  }

  /** Undoes what a program did to the real mount points themselves. */
  void restoreMountPoints() throws IOException {
    for (String name : WRITABLE_MOUNTS) {
      Path point = Path.of(base(), name);
      Files.setAttribute(point, "unix:gid", USER);
      Files.setAttribute(point, "unix:mode", 0755);
      FileTime now = FileTime.from(Instant.now().minusSeconds(1));
      Files.getFileAttributeView(point, BasicFileAttributeView.class).setTimes(now, now, null);
      UserDefinedFileAttributeView extended =
          Files.getFileAttributeView(point, UserDefinedFileAttributeView.class);
      for (String attribute : extended.list()) {
        extended.delete(attribute);
      }
    }
  }

  private static final Protections HOST_PROTECTIONS =
      new Protections(
          protection("hardlinks"),
          protection("symlinks"),
          protection("regular"),
          protection("fifos"));

  private static int protection(String name) {
    try {
      return Integer.parseInt(Files.readAllLines(Path.of("/proc/sys/fs/protected_" + name)).get(0));
    } catch (IOException e) {
      return 0;
    }
  }
}
