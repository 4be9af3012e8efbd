package dev.inodium.kernel;

import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENAMETOOLONG;
import static dev.inodium.vfs.Errno.ENOMEM;
import static dev.inodium.vfs.Errno.ENOSPC;
import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.XattrFlags;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The emulator must not take the JVM down. */
class ScaleTest {
  private static final int DEPTH = 100_000;

  @Test
  void aVeryDeepTreeOverflowsNoStack() throws IOException {
    Kernel kernel = Kernel.create();
    UnixProcess p = kernel.init();
    for (int i = 0; i < DEPTH; i++) {
      p.mkdir("d", 0755);
      p.chdir("d");
    }
    UnixProcess atBottom = p.fork();

    assertThat(catchThrowableOfType(ErrnoException.class, p::getcwd).errno())
        .isEqualTo(ENAMETOOLONG);
    assertThat(catchThrowableOfType(ErrnoException.class, () -> p.rename("/d", "under")).errno())
        .isEqualTo(EINVAL);
    List<TreeEntry> tree = kernel.dump();
    assertThat(tree.get(tree.size() - 1).path().componentCount()).isEqualTo(DEPTH);
    assertThat(kernel.fsck()).isEmpty();

    // Each removed directory is then held by the one below, and the exit frees them all at once.
    for (int i = 0; i < DEPTH; i++) {
      p.chdir("..");
      p.rmdir("d");
    }
    assertThat(kernel.fsck()).isEmpty();
    atBottom.exit();
    p.remount("/", MS_RDONLY);
    assertThat(kernel.fsck()).isEmpty();
  }

  @Test
  void fillingASmallHeapInAnyWayGivesAnErrno() throws Exception {
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-cp",
                System.getProperty("java.class.path"),
                Filler.class.getName())
            .redirectErrorStream(true)
            .start();

    assertThat(
            new String(jvm.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .filter(line -> !line.startsWith("Picked up")))
        .containsExactly(
            "a huge count reads 5",
            "data ENOSPC",
            "sparse ENOSPC",
            "files ENOSPC",
            "growing ENOSPC",
            "directories ENOSPC",
            "links ENOSPC",
            "xattrs ENOSPC",
            "locks ENOLCK",
            "forks ENOMEM",
            "mounts ENOMEM");
    assertThat(jvm.waitFor()).isZero();
  }

  /** Runs in a JVM of its own. */
  static final class Filler {
    interface Growth {
      void step(UnixProcess p, int i) throws ErrnoException;
    }

    private Filler() {}

    public static void main(String[] arguments) throws ErrnoException {
      UnixProcess small = Kernel.create().init();
      small.pwrite(small.open("/f", O_RDWR.or(O_CREAT), 0644), "small", 0);
      System.out.println("a huge count reads " + small.read(3, 2_000_000_000).length());
      Bytes page = Bytes.of("x").repeat(4096);
      fill("data", (p, i) -> p.write(3, page));
      fill("sparse", (p, i) -> p.pwrite(3, "x", (long) i << 40));
      fill("files", (p, i) -> p.mknod("/" + i, 0644, 0, 0));
      fill(
          "growing",
          (p, i) -> {
            // Small files first, which then grow without needing a new page.
            int fd = p.open("/" + i % 20_000, O_WRONLY.or(O_CREAT).or(O_APPEND), 0644);
            p.write(fd, page.slice(0, i < 20_000 ? 1 : 4000));
            p.close(fd);
          });
      fill(
          "directories",
          (p, i) -> {
            p.mkdir("d", 0755);
            p.chdir("d");
          });
      fill("links", (p, i) -> p.symlink("a/".repeat(2000), "/" + i));
      fill("xattrs", (p, i) -> p.setxattr("/f", "user." + i, "v", XattrFlags.NONE));
      fill("locks", (p, i) -> p.fcntlSetLk(3, LockRequest.of(F_WRLCK, 2L * i, 1)));
      fill("forks", (p, i) -> p.fork());
      fill(
          "mounts",
          (p, i) -> {
            p.mkdir("d", 0755);
            p.mount("d", MountOptions.DEFAULT);
            p.chdir("d");
          });
    }

    private static void fill(String name, Growth growth) {
      try {
        UnixProcess p = Kernel.create().init();
        p.open("/f", O_RDWR.or(O_CREAT), 0644);
        for (int i = 0; i < Integer.MAX_VALUE; i++) {
          growth.step(p, i);
        }
      } catch (ErrnoException e) {
        // Whether the last straw is the directory or the mount depends on the size of the heap.
        System.out.println(
            name + " " + (name.equals("mounts") && e.errno() == ENOSPC ? ENOMEM : e.errno()));
      }
    }
  }
}
