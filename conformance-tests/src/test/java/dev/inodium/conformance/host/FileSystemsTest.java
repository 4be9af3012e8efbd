package dev.inodium.conformance.host;

import static dev.inodium.vfs.MountFlags.MS_NODEV;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.conformance.HostBackend;
import dev.inodium.conformance.HostFileSystem;
import dev.inodium.conformance.HostUnavailableException;
import dev.inodium.conformance.Hosts;
import dev.inodium.testing.Needs;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The other file systems are confined, fresh for each system, and leave nothing behind. */
@Timeout(120)
class FileSystemsTest {
  @ParameterizedTest
  @EnumSource(names = {"EXT4", "XFS", "BTRFS", "OVERLAY"})
  void systemsStartEmptyShareNothingAndCannotBeLeft(HostFileSystem type) throws Throwable {
    Hosts.orSkip(
        () -> {
          try (HostBackend host = HostBackend.start(type);
              UnixSystem one = host.boot(SystemConfig.SCRIPT);
              UnixSystem other =
                  host.boot(
                      SystemConfig.SCRIPT.withRoot(MountOptions.DEFAULT.withFlags(MS_RDONLY)))) {
            UnixProcess process = one.init();
            Stat root = process.stat("/");
            assertThat(root.mode()).isEqualTo(Mode.of(0755));
            assertThat(process.statvfs("/").flags().has(MS_NODEV)).isTrue();
            process.mkdir("/inner", 0755);
            assertThat(other.init().listdir("/")).isEmpty();
            assertThatThrownBy(() -> other.init().mkdir("/d", 0755)).hasMessageContaining("EROFS");
            assertThat(process.open("/", O_RDONLY)).isEqualTo(3);
            process.chroot("/inner");
            assertThat(process.stat("../".repeat(64)).isSameFile(root)).isTrue();
          }
        });
  }

  @Test
  void withoutRootOverlayWorksAndADiskSaysWhatItNeeds() throws Throwable {
    Hosts.orSkip(
        () -> {
          try (Host host = Hosts.start(false)) {
            assertThatThrownBy(() -> host.prepare("ext4"))
                .isInstanceOf(HostUnavailableException.class)
                .hasMessageContaining("needs root for ext4");
            try (UnixSystem system = host.boot(SystemConfig.SCRIPT, host.prepare("overlay"))) {
              system.init().mkdir("/d", 0755);
              assertThat(system.init().stat("/").nlink()).isEqualTo(1);
            }
          }
        });
  }

  /** Holds a system on ext4 until it is killed, or its input ends. */
  static final class Holder {
    private Holder() {}

    public static void main(String[] arguments) throws IOException {
      try (HostBackend host = HostBackend.start(HostFileSystem.EXT4);
          UnixSystem system = host.boot(SystemConfig.SCRIPT)) {
        system.init().creat("/open", 0644);
        System.out.println("mounted");
        System.in.readAllBytes();
      } catch (HostUnavailableException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  @Test
  void theLoopDeviceIsFreedWhenTheJvmIsKilled() throws Exception {
    Needs.root();
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Holder.class.getName())
            .start();
    Path device;
    String attachment;
    try {
      String answer = jvm.inputReader(UTF_8).readLine();
      if (answer.contains("host backend")) {
        throw Needs.unmet(answer);
      }
      device = Path.of("/sys/dev/block", deviceOf(jvm));
      assertThat(device.resolve("loop/backing_file")).content().contains("inodium");
      attachment = Files.readString(device.resolve("diskseq"));
    } finally {
      jvm.destroyForcibly().waitFor();
    }
    // The number changes when the device is detached, whoever takes it next.
    while (Files.readString(device.resolve("diskseq")).equals(attachment)) {
      Thread.sleep(10);
    }
  }

  /** The one that is mounted in the jail, as major:minor. */
  private static String deviceOf(Process jvm) throws IOException {
    for (ProcessHandle worker : jvm.descendants().toList()) {
      for (String mount : Files.readAllLines(Path.of("/proc/" + worker.pid() + "/mountinfo"))) {
        if (mount.contains(" - ext4 /blk")) {
          return mount.split(" ", -1)[2];
        }
      }
    }
    throw new AssertionError("no worker has ext4 mounted");
  }
}
