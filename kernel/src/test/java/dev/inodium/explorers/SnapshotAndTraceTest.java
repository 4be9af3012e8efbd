package dev.inodium.explorers;

import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Scripts;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.Trace;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.XattrFlags;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.ResultPrinter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class SnapshotAndTraceTest {
  private static Kernel furnished() throws ErrnoException {
    Kernel kernel = Kernel.builder().config(SystemConfig.DEFAULT.withStandardLayout(true)).build();
    UnixProcess p = kernel.init();
    p.mkdir("/shared", 0755);
    p.chown("/shared", 7, 8);
    p.chmod("/shared", 02775);
    p.mkdir("/shared/m", 0700);
    p.mount("/shared/m", MountOptions.DEFAULT.withSize(1 << 20).withInodes(9));
    int fd = p.creat("/shared/m/f", 04755);
    p.write(fd, "start");
    p.pwrite(fd, "far", 1L << 40);
    p.link("/shared/m/f", "/shared/m/g");
    p.setxattr("/shared/m/f", "user.x", "y", XattrFlags.NONE);
    p.symlink("m/f", "/shared/link");
    p.mkfifo("/shared/fifo", 0666);
    p.ftruncate(p.creat("/hollow", 0600), 9000);
    p.write(p.creat("/gone", 0600), "orphan");
    p.unlink("/gone");
    kernel.advance(Duration.ofDays(1));
    return kernel;
  }

  private static String dump(Kernel kernel) {
    return new ResultPrinter().print(Call.of("dump"), Call.of("dump").invoke(kernel.init()));
  }

  @Test
  void aRestoredKernelHasTheFilesAndTheTimeAndNoProcesses() throws IOException {
    Kernel original = furnished();
    Kernel copy = original.snapshot().restore();

    assertThat(copy.init().stat("/shared/m/g")).isEqualTo(original.init().stat("/shared/m/f"));
    assertThat(copy.init().statvfs("/shared/m")).isEqualTo(original.init().statvfs("/shared/m"));
    assertThat(copy.now()).isEqualTo(original.now());
    assertThat(dump(copy)).isEqualTo(dump(original));
    assertThat(copy.init().open("/dev/zero", O_RDONLY)).isEqualTo(3);
    assertThat(copy.fsck()).isEmpty();
  }

  @Test
  void kernelsFromOneSnapshotAreIndependent() throws IOException {
    Kernel original = furnished();
    Snapshot snapshot = original.snapshot();
    String before = dump(original);
    for (Kernel kernel : List.of(original, snapshot.restore())) {
      UnixProcess p = kernel.init();
      p.write(p.open("/shared/m/f", O_WRONLY), "CHANGED");
      p.removexattr("/shared/m/f", "user.x");
      p.rename("/hollow", "/tmp/hollow");
      assertThat(kernel.fsck()).isEmpty();
    }

    assertThat(dump(snapshot.restore())).isEqualTo(before);
    assertThat(snapshot.restore().init().listxattr("/shared/m/f")).hasSize(1);
  }

  @Test
  void aTraceOfARestoredKernelRebuildsItsFiles() throws IOException {
    Trace trace = new Trace();
    Kernel kernel =
        furnished().snapshot().builder().seed(3).shuffledListings(true).trace(trace).build();
    UnixProcess p = kernel.init();
    kernel.dump();
    p.getxattr("/shared/m/g", "user.x");
    p.pread(p.open("/shared/link", O_RDONLY), 9, 1L << 40);
    p.getdents(p.open("/dev", O_RDONLY), 4096);
    assertThatThrownBy(() -> p.mkdir("/dev/d", 0)).hasMessageContaining("EROFS");

    Scripts.check(trace.script());
  }

  /** The text is spelled out, so that a JDK on which it differed would fail. */
  @Test
  void theSameSeedAndCallsGiveTheSameTextOnAnyJdk() throws IOException {
    Trace trace = new Trace();
    UnixProcess p =
        Kernel.builder()
            .config(SystemConfig.DEFAULT.withStandardLayout(true))
            .seed(42)
            .shuffledListings(true)
            .trace(trace)
            .build()
            .init();
    p.read(p.open("/dev/urandom", O_RDONLY), ByteBuffer.allocate(4));
    trace.note("Now\nthe listing.");
    int root = p.open("/", O_RDONLY);
    p.fork().getdents(root, 999);

    assertThat(trace.script())
        .isEqualTo(
"""
boot({flags=MS_RELATIME|MS_DEV, layout=1, seed=42, shuffled=1}) = 0
open("/dev/urandom", O_RDONLY) = 3
read(3, 4) = "\\x95\\x03R\\x94"
# Now
# the listing.
open("/", O_RDONLY) = 4
fork() = 2
[pid 2] getdents(4, 999) = [{name=".", type=dir}, {name="..", type=dir}, {name="tmp", type=dir}, {name="dev", type=dir}, {name="etc", type=dir}]
""");
    Scripts.check(trace.script());
  }

  @Test
  void aThreadThatWaitedShowsAsBlockedAndResumed() throws Exception {
    for (boolean sameProcess : List.of(false, true)) {
      Trace trace = new Trace();
      UnixProcess p = Kernel.builder().trace(trace).build().init();
      PipeEnds pipe = p.pipe2(O_RDONLY);
      UnixProcess reader = sameProcess ? p : p.fork();
      FutureTask<Bytes> read = new FutureTask<>(() -> reader.read(pipe.read(), 9));
      new Thread(read).start();
      while (!trace.script().contains("<blocked>")) {
        Thread.onSpinWait();
      }
      p.write(pipe.write(), "hi");

      assertThat(read.get().text()).isEqualTo("hi");
      assertThat(trace.script())
          .endsWith(sameProcess ? "read(3, 9) = \"hi\"\n" : "[pid 2] resume() = \"hi\"\n");
      Scripts.check(trace.script());
    }
  }

  @Test
  void aSnapshotCanStartOnASmallerDiskThatHoldsIt() throws IOException {
    Kernel fixture = Kernel.create();
    fixture.init().write(fixture.init().creat("/f", 0644), "x".repeat(5000));
    Snapshot snapshot = fixture.snapshot();
    SystemConfig config = snapshot.config();

    Trace trace = new Trace();
    UnixProcess p =
        snapshot
            .builder()
            .config(config.withRoot(config.root().withSize(8192)))
            .trace(trace)
            .build()
            .init();
    assertThatThrownBy(() -> p.write(p.creat("/g", 0644), "x")).hasMessageContaining("ENOSPC");
    Scripts.check(trace.script());
    assertThatThrownBy(
            () -> snapshot.builder().config(config.withRoot(config.root().withSize(4096))).build())
        .hasMessageContainingAll("does not fit", "8192 bytes and 2 inodes");
  }
}
