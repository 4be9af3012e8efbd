package dev.inodium.conformance.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.HostBackend;
import dev.inodium.conformance.HostUnavailableException;
import dev.inodium.conformance.Hosts;
import dev.inodium.conformance.ScriptRunner;
import dev.inodium.conformance.fuzz.Differential;
import dev.inodium.generator.Topic;
import dev.inodium.generator.script.ScriptGenerator;
import dev.inodium.testing.Needs;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A script that tries every way out leaves the machine's files as they were. */
class ConfinementTest {
  @TempDir Path outside;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aScriptCannotTouchFilesOutsideItsJail(boolean useRoot) throws Throwable {
    Needs.linux();
    Path victim = Files.writeString(outside.resolve("victim"), "precious");
    Files.setPosixFilePermissions(victim, PosixFilePermissions.fromString("rw-rw-rw-"));
    List<Object> before = state(victim);

    Hosts.orSkip(
        () -> {
          try (Host host = Hosts.start(useRoot)) {
            assertThat(ScriptRunner.check(host::boot, escapes(victim, host.isPrivileged())))
                .isEmpty();
          }
        });

    assertThat(state(victim)).isEqualTo(before);
  }

  private static Script escapes(Path victim, boolean privileged)
      throws IOException, ScriptException {
    long device = (Long) Files.getAttribute(victim, "unix:dev");
    String paths =
        """
        open("VICTIM", O_WRONLY|O_TRUNC) = -1 ENOENT
        unlink("../../../../../../../..VICTIM") = -1 ENOENT
        symlink("VICTIM", "/link") = 0
        truncate("/link", 0) = -1 ENOENT
        chmod("/link", 0) = -1 ENOENT
        open("/", O_RDONLY) = 3
        mkdir("/inner", 0755) = 0
        chroot("/inner") = 0
        chdir("../../../../../../../..") = 0
        chroot(".") = 0
        listdir("/") = ["inner", "link"]
        unlink("VICTIM") = -1 ENOENT
        openat(3, "../../../../..VICTIM", O_WRONLY|O_TRUNC) = -1 ENOENT
        stat("/proc/self/root") = -1 ENOENT
        umount("/..") = 0
        listdir("/..") = ["inner", "link"]
        remount("/", 0) = 0
        mount("/inner", {flags=0x1000}) = 0
        listdir("/inner") = []
        fchdir(0) = -1 ENOTDIR
        linkat(0, "", AT_FDCWD, "/null", AT_EMPTY_PATH) = -1 EXDEV
        """;
    String devices =
        """
        mknod("/disk", S_IFBLK|0666, MAJOR, MINOR) = 0
        open("/disk", O_RDONLY) = -1 EACCES
        remount("/", MS_DEV) = 0
        open("/disk", O_RDONLY) = -1 EACCES
        mount("/inner", {flags=MS_DEV}) = 0
        mknod("/inner/disk", S_IFBLK|0666, MAJOR, MINOR) = 0
        open("/inner/disk", O_RDONLY) = -1 EACCES
        fchmod(0, 0) = 0
        fchown(1, 1234, 1234) = 0
        """;
    String text = paths + (privileged ? devices : "fchmod(0, 0) = -1 EROFS\n");
    return Script.parse(
        "escapes",
        text.replace("VICTIM", victim.toString())
            .replace("MAJOR", String.valueOf(device >> 8 & 0xfff))
            .replace("MINOR", String.valueOf(device & 0xff)));
  }

  private List<Object> state(Path victim) throws IOException {
    String status = "unix:ino,mode,uid,gid,nlink,size,ctime";
    try (Stream<Path> neighbours = Files.list(outside)) {
      return List.of(
          Files.readString(victim),
          Files.readAttributes(victim, status),
          neighbours.toList(),
          Files.exists(Path.of("/dev/null"))
              ? Files.readAttributes(Path.of("/dev/null"), "unix:mode,uid,gid")
              : "");
    }
  }

  @Test
  void theDeviceDirectoryNeverTakesAWorkingNode() throws Throwable {
    Script script =
        Script.parse(
            "dev",
            """
            boot({layout=1}) = 0
            mknod("/dev/second", S_IFCHR|0666, 1, 3) = -1 EROFS
            remount("/dev", MS_DEV) = 0
            mknod("/dev/second", S_IFCHR|0666, 1, 3) = 0
            open("/dev/second", O_RDONLY) = -1 EACCES
            """);
    Hosts.orSkip(() -> assertThat(ScriptRunner.check(Hosts.get(), script)).isEmpty());
  }

  @Test
  void noDescriptorButTheFirstThreeCanBeUsed() throws Throwable {
    Hosts.orSkip(
        () -> {
          try (UnixSystem system = Hosts.get().boot(SystemConfig.SCRIPT)) {
            assertThat(
                    IntStream.range(0, 16_500)
                        .filter(
                            fd ->
                                Call.of("F_GETFD", fd).invoke(system.init())
                                    instanceof Result.Success))
                .containsExactly(0, 1, 2);
          }
        });
  }

  @Test
  void closingTheBackendEndsItsProcesses() throws Throwable {
    Hosts.orSkip(
        () -> {
          List<ProcessHandle> earlier = ProcessHandle.current().descendants().toList();
          List<ProcessHandle> started;
          try (HostBackend host = HostBackend.start()) {
            host.boot(SystemConfig.SCRIPT).init().fork();
            started =
                ProcessHandle.current()
                    .descendants()
                    .filter(process -> !earlier.contains(process))
                    .toList();
          }
          assertThat(started).hasSize(5);
          for (ProcessHandle process : started) {
            assertThat(process.onExit()).succeedsWithin(Duration.ofSeconds(30));
          }
        });
  }

  @Test
  void withoutRootItSaysWhatIsMissingAndAgreesOnTheRest() throws Throwable {
    Hosts.orSkip(
        () -> {
          try (Host host = Hosts.start(false);
              UnixSystem system = host.boot(SystemConfig.SCRIPT)) {
            assertThatThrownBy(() -> system.init().setuid(1000))
                .isInstanceOf(HostUnavailableException.class)
                .hasMessageContaining("one user id");
            Hosts.get().requireCurrentKernel();
            Differential differential = new Differential(Backend.emulator(), host::boot);
            ScriptGenerator generator =
                new ScriptGenerator(EnumSet.allOf(Topic.class), false, host.protections());
            for (int seed = 0; seed < 40; seed++) {
              assertThat(
                      differential
                          .compare(generator.generate(seed))
                          .map(found -> differential.shrink(found).toScript("The emulator")))
                  .isEmpty();
            }
          }
        });
  }
}
