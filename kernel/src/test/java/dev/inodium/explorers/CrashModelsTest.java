package dev.inodium.explorers;

import static dev.inodium.explorers.FinalStates.finalStates;
import static dev.inodium.explorers.FinalStates.write;
import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.Errno.EIO;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_KEEP_SIZE;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_PUNCH_HOLE;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.explore.Action;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What each model lets a crash leave. */
class CrashModelsTest {
  private static final Scenario<UnixProcess> EMPTY = Scenario.ofProcesses();

  @Test
  void aNewFileCanBeMissingEmptyZeroedOrWhole() {
    assertThat(finalStates(EMPTY.crashes(CrashModel.EXT4), p -> write(p, "/f", "abc")))
        .containsOnly("", "/f=", "/f=000", "/f=abc");
    assertThat(finalStates(EMPTY.crashes(CrashModel.POSIX), p -> write(p, "/f", "abc")))
        .as("and under POSIX full of stale bytes")
        .contains("", "/f=", "/f=000", "/f=abc")
        .hasSize(5);
  }

  @Test
  void fsyncSavesTheNameOnlyOnExt4() {
    Action<UnixProcess> workload = p -> p.fsync(write(p, "/f", "abc"));
    assertThat(finalStates(EMPTY.crashes(CrashModel.POSIX), workload)).containsOnly("", "/f=abc");
    assertThat(finalStates(EMPTY.crashes(CrashModel.EXT4), workload)).containsOnly("/f=abc");
  }

  @Test
  void namesKeepTheirOrderOnlyOnExt4() {
    Action<UnixProcess> workload =
        p -> {
          p.mkdir("/a", 0755);
          p.mkdir("/b", 0755);
        };
    assertThat(finalStates(EMPTY.crashes(CrashModel.POSIX), workload))
        .containsOnly("", "/a", "/b", "/a /b");
    assertThat(finalStates(EMPTY.crashes(CrashModel.EXT4), workload))
        .containsOnly("", "/a", "/a /b");
  }

  @ParameterizedTest
  @EnumSource(names = {"POSIX", "EXT4"})
  void anOverwriteTearsAtSectors(CrashModel model) {
    Scenario<UnixProcess> old = EMPTY.setUp(p -> write(p, "/f", "o".repeat(1024)));
    assertThat(
            finalStates(old.crashes(model), p -> p.write(p.open("/f", O_WRONLY), "n".repeat(1024))))
        .containsOnly("/f=o*", "/f=n*o*", "/f=o*n*", "/f=n*");
  }

  @Test
  void aRenamedFileIsAlwaysUnderExactlyOneName() {
    Scenario<UnixProcess> old =
        EMPTY.setUp(
            p -> {
              p.mkdir("/from", 0755);
              write(p, "/from/f", "x");
            });
    assertThat(
            finalStates(
                old.crashes(CrashModel.POSIX),
                p -> {
                  p.mkdir("/to", 0755);
                  p.rename("/from/f", "/to/f");
                  p.rmdir("/from");
                  p.rename("/to/f", "/g");
                }))
        .hasSize(6)
        .allSatisfy(state -> assertThat(state).containsOnlyOnce("=x"));
  }

  @Test
  void fdatasyncLeavesTheModeOpenAndSyncLeavesNothing() {
    Scenario<UnixProcess> old = EMPTY.setUp(p -> write(p, "/f", "x"));
    for (String sync : List.of("fdatasync", "fsync", "sync")) {
      Set<Mode> modes = new HashSet<>();
      old.crashes(CrashModel.POSIX)
          .explore(
              (p, acknowledged) -> {
                p.chmod("/f", 0600);
                (sync.equals("sync") ? Call.of(sync) : Call.of(sync, p.open("/f", O_RDONLY)))
                    .invoke(p);
                acknowledged.add("end");
              },
              (p, acknowledged) -> {
                if (acknowledged.contains("end")) {
                  modes.add(p.stat("/f").mode());
                }
              });
      assertThat(modes).as(sync).hasSize(sync.equals("fdatasync") ? 2 : 1).contains(Mode.of(0600));
    }
  }

  @Test
  void aRetriedFsyncSucceedsAndTheDataIsStillNotDurable() {
    Scenario<UnixProcess> old = EMPTY.setUp(p -> write(p, "/f", "old"));
    assertThat(
            finalStates(
                old.crashes(CrashModel.EXT4).faults(faults -> faults.on("fsync").nth(1).fail(EIO)),
                p -> {
                  int fd = p.open("/f", O_WRONLY);
                  p.write(fd, "new");
                  assertThatThrownBy(() -> p.fsync(fd)).hasMessageContaining("EIO");
                  p.fsync(fd);
                  p.sync();
                }))
        .containsOnly("/f=old", "/f=new");
  }

  @Test
  void onExt4FdatasyncDoesNotSaveTheFirstLinkOfAnUnnamedFile() {
    assertThat(
            finalStates(
                EMPTY.crashes(CrashModel.EXT4),
                p -> {
                  int fd = p.open("/", O_TMPFILE.or(O_RDWR), 0644);
                  p.write(fd, "abc");
                  p.fdatasync(fd);
                  p.linkat(fd, PathName.EMPTY, AT_FDCWD, PathName.of("/f"), AT_EMPTY_PATH);
                  p.fdatasync(fd);
                }))
        .containsOnly("", "/f=abc");
  }

  @Test
  void onExt4ARenameDoesNotSaveTheSizeOfAPreallocatedFile() {
    assertThat(
            finalStates(
                EMPTY.setUp(p -> write(p, "/f", "old")).crashes(CrashModel.EXT4),
                p -> {
                  int fd = p.creat("/new", 0644);
                  p.fallocate(fd, FALLOC_FL_KEEP_SIZE, 0, 4096);
                  p.write(fd, "abc");
                  p.rename("/new", "/f");
                  p.fsync(p.open("/", O_RDONLY));
                }))
        .containsOnly("/f=", "/f=000", "/f=abc");
  }

  @ParameterizedTest
  @EnumSource(names = {"POSIX", "EXT4"})
  void theEndOfAPunchCanBecomeTheSizeOfAFileThatIsStillGrowing(CrashModel model) {
    assertThat(
            finalStates(
                EMPTY.crashes(model),
                p ->
                    p.fallocate(
                        write(p, "/f", "abcd"),
                        FALLOC_FL_PUNCH_HOLE.or(FALLOC_FL_KEEP_SIZE),
                        0,
                        2)))
        .contains("/f=00", "/f=00cd");
  }

  @ParameterizedTest
  @EnumSource(names = {"POSIX", "EXT4"})
  void aPunchCanFreeItsWholePagesAndLeaveItsEnds(CrashModel model) {
    Scenario<UnixProcess> old =
        EMPTY.setUp(p -> write(p, "/f", "o".repeat(4095) + "x" + "o".repeat(4096)));
    assertThat(
            finalStates(
                old.crashes(model),
                p ->
                    p.fallocate(
                        p.open("/f", O_WRONLY),
                        FALLOC_FL_PUNCH_HOLE.or(FALLOC_FL_KEEP_SIZE),
                        4095,
                        9000)))
        .containsOnly("/f=o*xo*", "/f=o*0o*", "/f=o*x0*", "/f=o*0*");
  }

  @Test
  void syncingADirectoryThatAFileMovedIntoDoesNotSaveItsOwnName() {
    Scenario<UnixProcess> old =
        EMPTY.setUp(
            p -> {
              p.mkdir("/from", 0755);
              write(p, "/from/f", "x");
            });
    Action<UnixProcess> moves =
        p -> {
          p.mkdir("/to", 0755);
          p.rename("/from/f", "/to/f");
          p.fsync(p.open("/to", O_RDONLY));
        };
    assertThat(finalStates(old.crashes(CrashModel.POSIX), moves)).contains("/from /from/f=x");
    assertThat(
            finalStates(
                old.crashes(CrashModel.POSIX),
                p -> {
                  moves.run(p);
                  p.fsync(p.open("/", O_RDONLY));
                }))
        .containsOnly("/from /to /to/f=x");
  }

  @Test
  void movesOfDirectoriesAreOrderedOnlyWhereTheyCouldFormALoop() {
    Scenario<UnixProcess> old =
        EMPTY.setUp(
            p -> {
              for (String path : List.of("/a", "/a/b", "/c", "/d")) {
                p.mkdir(path, 0755);
              }
            });
    assertThat(
            finalStates(
                old.crashes(CrashModel.POSIX),
                p -> {
                  p.rename("/a/b", "/b");
                  p.rename("/c", "/d/c");
                }))
        .hasSize(4);
    assertThat(
            finalStates(
                old.crashes(CrashModel.POSIX),
                p -> {
                  p.rename("/a/b", "/b");
                  p.rename("/a", "/b/a");
                }))
        .containsOnly("/a /a/b /c /d", "/a /b /c /d", "/b /b/a /c /d");
  }

  @Test
  void posixHasEverySizeThatExt4Has() {
    Scenario<UnixProcess> old = EMPTY.setUp(p -> write(p, "/f", "old"));
    List<Set<Long>> sizes = List.of(new HashSet<>(), new HashSet<>());
    for (int i = 0; i < 2; i++) {
      Set<Long> seen = sizes.get(i);
      old.crashes(i == 0 ? CrashModel.POSIX : CrashModel.EXT4)
          .explore(
              (p, promised) -> p.pwrite(p.open("/f", O_WRONLY), "more", 4096),
              (p, promised) -> seen.add(p.stat("/f").size()));
    }
    assertThat(sizes.get(0)).containsAll(sizes.get(1)).contains(4096L);
  }

  @Test
  void aTimeOfModificationGoesWithItsChangeAndOneThatIsSetCanBeLost() {
    Set<String> seen = new HashSet<>();
    EMPTY
        .setUp(p -> write(p, "/f", "old"))
        .crashes(CrashModel.EXT4)
        .explore(
            (p, promised) -> {
              p.system().tick();
              int fd = p.open("/f", O_WRONLY);
              p.write(fd, "new");
              p.fsync(fd);
              p.futimens(fd, new Times(Timespec.UTIME_OMIT, new Timespec(7, 0)));
            },
            (p, promised) ->
                seen.add(SavingTest.read(p, "/f").text() + p.stat("/f").mtime().sec() % 10));
    assertThat(seen).containsOnly("old0", "new1", "new7");
  }

  @Test
  void aReadOnlyRemountSyncs() {
    assertThat(
            finalStates(
                EMPTY.crashes(CrashModel.POSIX),
                p -> {
                  p.close(write(p, "/f", "x"));
                  p.remount("/", MS_RDONLY);
                }))
        .containsOnly("/f=x");
  }

  @Test
  void eachMountHasItsOwnJournal() {
    Scenario<UnixProcess> mounted =
        EMPTY.setUp(
            p -> {
              p.mkdir("/m", 0755);
              p.mount("/m", MountOptions.DEFAULT);
            });
    assertThat(
            finalStates(
                mounted.crashes(CrashModel.EXT4),
                p -> {
                  p.mkdir("/a", 0755);
                  p.fsync(write(p, "/m/f", "x"));
                }))
        .containsOnly("/m /m/f=x", "/a /m /m/f=x");
  }
}
