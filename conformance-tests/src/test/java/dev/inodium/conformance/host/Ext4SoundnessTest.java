package dev.inodium.conformance.host;

import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_KEEP_SIZE;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_PUNCH_HOLE;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_SYNC;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.RenameFlags.RENAME_EXCHANGE;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.Hosts;
import dev.inodium.conformance.crash.PowerCut;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FallocateFlags;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.ResultPrinter;
import dev.inodium.vfs.notation.Script;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Cuts the power on a real ext4 after generated workloads. What it comes back with must be among
 * the model's states.
 */
class Ext4SoundnessTest {
  private static final int WORKLOADS = Integer.getInteger("inodium.ext4.workloads", 20);
  private static final long FIRST_SEED = Long.getLong("inodium.ext4.seed", 0);
  private static final List<String> FILES = List.of("/a", "/b", "/c", "/d/a", "/d/b", "/e/a");
  private static final List<String> DIRECTORIES = List.of("/d", "/e", "/d/e");

  @Test
  void realExt4ComesBackInAStateOfTheModel(@TempDir Path scratch) throws Throwable {
    Hosts.orSkip(
        () -> {
          List<String> surprises = new ArrayList<>();
          int lostSomething = 0;
          long states = 0;
          Hosts.get().requireCurrentKernel();
          try (Host host = Hosts.start(true);
              LoopDisk disk = new LoopDisk(host, scratch)) {
            for (long seed = FIRST_SEED; seed < FIRST_SEED + WORKLOADS; seed++) {
              Workload workload = new Workload(disk, new Random(SeededRandom.mix(seed)));
              String whole = workload.run();
              String found = PowerCut.dump(disk.mount());
              PowerCut model =
                  PowerCut.after(
                      Script.parse("workload", workload.script.toString()),
                      CrashModel.EXT4,
                      1_000_000,
                      0);

              assertThat(model.areAll()).as("seed %d has few enough states to list", seed).isTrue();
              if (!model.trees().contains(found)) {
                surprises.add("seed " + seed + ":\n" + workload.script + "came back as " + found);
              }
              lostSomething += found.equals(whole) ? 0 : 1;
              states += model.trees().size();
            }
          }
          System.out.printf(
              "ext4: %d workloads, %d lost something, %d outside the model, %d model states in"
                  + " all%n",
              WORKLOADS, lostSomething, surprises.size(), states);
          assertThat(surprises).isEmpty();
          assertThat(lostSomething)
              .as("workloads that the cut really harmed")
              .isGreaterThan(WORKLOADS / 4);
        });
  }

  /** Runs on the real disk and on the emulator at once, and is written down as a script. */
  private static final class Workload {
    final StringBuilder script = new StringBuilder();

    private final LoopDisk disk;
    private final Random random;
    private final List<Integer> open = new ArrayList<>();
    private final UnixSystem emulator = Backend.emulator().boot(SystemConfig.SCRIPT);
    private UnixSystem real;
    private int letter;

    Workload(LoopDisk disk, Random random) {
      this.disk = disk;
      this.random = random;
    }

    /** Returns the tree as it was before the cut. */
    String run() throws IOException {
      try (UnixSystem system = disk.format()) {
        real = system;
        make("mkdir", PathName.of("/d"), Mode.of(0755));
        for (String old : List.of("/a", "/d/a")) {
          int fd = open(old, O_CREAT);
          make("write", fd, data(pick(List.of(3, 700, 4096, 4200))));
        }
        sync();
        for (int steps = 3 + random.nextInt(8); steps > 0; steps--) {
          step();
          background();
        }
        disk.cutPower(real);
      }
      return PowerCut.dump(emulator);
    }

    private void step() throws IOException {
      switch (random.nextInt(20)) {
        case 0, 1 ->
            make(
                "write",
                open(
                    pick(FILES),
                    O_CREAT.or(
                        pick(List.of(O_TRUNC, O_APPEND, O_RDWR, O_DSYNC, O_SYNC.or(O_APPEND))))),
                data());
        case 2, 3 -> make("write", pick(open), data());
        case 4, 5 -> make("pwrite", pick(open), data(), pick(List.of(0L, 510L, 4090L, 8190L)));
        case 6 -> make("ftruncate", pick(open), pick(List.of(0L, 2L, 4096L, 4100L)));
        case 7, 8 -> make("rename", path(FILES), path(FILES));
        case 9, 10 -> replace();
        case 11 ->
            make(
                random.nextBoolean()
                    ? Call.of("unlink", path(FILES))
                    : Call.of("symlink", PathName.of("t"), PathName.of("/l" + letter++)));
        case 12 -> make("link", path(FILES), path(FILES));
        case 13 ->
            make(
                pick(
                    List.of(
                        Call.of("mkdir", path(DIRECTORIES), Mode.of(0755)),
                        Call.of("rmdir", path(DIRECTORIES)),
                        Call.of("rename", path(DIRECTORIES), path(DIRECTORIES)))));
        case 14 -> make("fchmod", pick(open), Mode.of(pick(List.of(0600, 0640))));
        case 15, 16 -> make(pick(List.of("fsync", "fdatasync")), pick(open));
        case 17 -> syncDirectory(pick(List.of("/", "/d")));
        case 18 -> make("renameat2", AT_FDCWD, path(FILES), AT_FDCWD, path(FILES), RENAME_EXCHANGE);
        default ->
            make(
                "fallocate",
                pick(open),
                pick(List.of(FallocateFlags.NONE, FALLOC_FL_PUNCH_HOLE.or(FALLOC_FL_KEEP_SIZE))),
                pick(List.of(0L, 4000L)),
                pick(List.of(100L, 4096L)));
      }
    }

    /** The classic save, with any of its syncs left out. */
    private void replace() throws IOException {
      String name = "/tmp" + letter;
      int fd = open(name, O_CREAT);
      make("write", fd, data());
      if (random.nextInt(3) == 0) {
        make("fsync", fd);
      }
      make("rename", PathName.of(name), path(List.of("/a", "/a", "/b", "/d/a")));
      if (random.nextBoolean()) {
        syncDirectory("/");
      }
    }

    /**
     * What Linux may do at any time, and the model is not told of. Without it nearly everything
     * unsynced would be lost.
     */
    private void background() throws ErrnoException {
      if (random.nextInt(4) == 0) {
        int fd = pick(open);
        long offset = pick(List.of(0L, 0L, 4096L));
        long length = pick(List.of(0L, 4096L));
        disk.writeBack(real, fd, offset, length, random.nextBoolean());
        script.append("# writeback of " + fd + " at " + offset + " for " + length + "\n");
      }
      if (random.nextInt(5) == 0) {
        disk.commit(real);
        script.append("# commit\n");
      }
    }

    private void syncDirectory(String path) {
      if (make("open", PathName.of(path), O_RDONLY, Mode.of(0)) instanceof Result.Success opened) {
        make("fsync", opened.value());
        make("close", opened.value());
      }
    }

    private void sync() throws ErrnoException {
      make("sync");
      disk.sync(real);
    }

    private int open(String path, OpenFlags flags) {
      if (make("open", PathName.of(path), flags.or(O_RDWR), Mode.of(0644))
          instanceof Result.Success opened) {
        open.add((Integer) opened.value());
      }
      return open.get(open.size() - 1);
    }

    private Result make(String name, Object... arguments) {
      return make(Call.of(name, arguments));
    }

    private Result make(Call call) {
      Result result = call.invoke(emulator.init());
      String text = new ResultPrinter().print(call, result);
      script.append(call + " = " + text + "\n");
      assertThat(new ResultPrinter().print(call, call.invoke(real.init())))
          .as("%s", script)
          .isEqualTo(text);
      return result;
    }

    private Bytes data() {
      return data(pick(List.of(3, 10, 10, 600)));
    }

    private Bytes data(int length) {
      return Bytes.of(Character.toString('a' + letter++ % 26)).repeat(length);
    }

    private PathName path(List<String> paths) {
      return PathName.of(pick(paths));
    }

    private <T> T pick(List<T> choices) {
      return choices.get(random.nextInt(choices.size()));
    }
  }
}
