package dev.inodium.conformance.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.conformance.Hosts;
import dev.inodium.conformance.crash.PowerCut;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Cuts the power on a real file system after generated workloads. What it comes back with must be
 * among the model's states.
 */
class DiskSoundnessTest {
  private static final long FIRST_SEED = Long.getLong("inodium.disk.seed", 0);

  /** Ends the listing of states early. */
  private static final class Found extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  @TempDir Path scratch;

  @Test
  void realExt4ComesBackInAStateOfItsModel() throws Throwable {
    cutThePower(
        LoopDisk.Type.EXT4, CrashModel.EXT4, Integer.getInteger("inodium.ext4.workloads", 30));
  }

  @Test
  void realXfsComesBackInAStateOfPosix() throws Throwable {
    cutThePower(
        LoopDisk.Type.XFS, CrashModel.POSIX, Integer.getInteger("inodium.xfs.workloads", 12));
  }

  private void cutThePower(LoopDisk.Type type, CrashModel model, int workloads) throws Throwable {
    Hosts.orSkip(
        () -> {
          List<String> surprises = new ArrayList<>();
          int lostSomething = 0;
          Hosts.get().requireCurrentKernel();
          try (Host host = Hosts.start(true);
              LoopDisk disk = new LoopDisk(host, scratch, type)) {
            for (long seed = FIRST_SEED; seed < FIRST_SEED + workloads; seed++) {
              DiskWorkload workload = new DiskWorkload(disk, new Random(SeededRandom.mix(seed)));
              String whole = describe(workload.run());
              String found = describe(disk.mount());
              if (!isInModel(found, Script.parse("workload", workload.script.toString()), model)) {
                surprises.add(
                    "seed " + seed + ":\n" + workload.script + "came back as " + found + "\n");
              }
              lostSomething += found.equals(whole) ? 0 : 1;
            }
          }
          System.out.printf(
              "%s: %d workloads, %d lost something, %d outside the model%n",
              type, workloads, lostSomething, surprises.size());
          assertThat(surprises).isEmpty();
          assertThat(lostSomething)
              .as("workloads that the cut really harmed")
              .isGreaterThan(workloads / 4);
        });
  }

  private static boolean isInModel(String tree, Script script, CrashModel model)
      throws ScriptException {
    try {
      PowerCut.after(
          script,
          model,
          1_000_000,
          0,
          system -> {
            if (describe(system).equals(tree)) {
              throw new Found();
            }
            return "";
          });
      return false;
    } catch (Found found) {
      return true;
    }
  }

  /** The dump, and the extended attributes that it lacks. Closes the system. */
  private static String describe(UnixSystem system) {
    StringBuilder xattrs = new StringBuilder();
    try {
      for (TreeEntry entry : system.dump()) {
        if (entry.stat().type() == FileType.REGULAR) {
          for (Bytes name : new TreeSet<>(system.init().listxattr(entry.path()))) {
            xattrs.append(
                " " + entry.path() + ":" + name + "=" + system.init().getxattr(entry.path(), name));
          }
        }
      }
    } catch (ErrnoException e) {
      throw new UncheckedIOException(e);
    }
    return PowerCut.dump(system) + xattrs;
  }
}
