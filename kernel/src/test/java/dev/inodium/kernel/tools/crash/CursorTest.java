package dev.inodium.kernel.tools.crash;

import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_KEEP_SIZE;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_PUNCH_HOLE;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The cursor's shortcuts and the search's pruning, against doing each the slow and plain way. */
class CursorTest {
  private static final int WORKLOADS = Integer.getInteger("inodium.cursor.workloads", 100);

  private static Recording record(String model, Random random, int calls, List<Integer> lengths)
      throws ErrnoException {
    int sector = random.nextInt(4) == 0 ? 4096 : 512;
    Recorder recorder = new Recorder(model.equals("ext4") ? Disk.ext4(sector) : Disk.posix(sector));
    try (Kernel kernel = Kernel.builder().intercept(recorder).build()) {
      UnixProcess p = kernel.init();
      p.mkdir("/d", 0755);
      List<Integer> open = new ArrayList<>(List.of(p.creat("/a", 0644)));
      p.write(open.get(0), "old".repeat(pick(random, List.of(2, 3000))));
      recorder.start(kernel, SystemConfig.DEFAULT);
      p.mkdir("/e", 0755);
      for (int i = 0; i < calls; i++) {
        Call call =
            anyCall(
                random,
                pick(random, open),
                Bytes.of(Character.toString('a' + i % 26)).repeat(pick(random, lengths)));
        if (call.invoke(p) instanceof Result.Success success && call.name().equals("open")) {
          open.add((Integer) success.value());
        }
      }
      return recorder.finish();
    }
  }

  private static Call anyCall(Random random, int fd, Bytes data) {
    List<PathName> files =
        Stream.of("/a", "/b", "/d/a", "/e/a", "/e/d/a").map(PathName::of).toList();
    List<PathName> directories = Stream.of("/d", "/e", "/e/d", "/d/e").map(PathName::of).toList();
    long offset = pick(random, List.of(0L, 0L, 3L, 510L, 4090L, 4096L, 9000L));
    return switch (random.nextInt(16)) {
      case 0, 1 ->
          Call.of(
              "open",
              pick(random, files),
              O_RDWR.or(O_CREAT).or(pick(random, List.of(O_TRUNC, O_APPEND, O_DSYNC))),
              Mode.of(0644));
      case 2, 3 -> Call.of("write", fd, data);
      case 4, 5, 6 -> Call.of("pwrite", fd, data, offset);
      case 7 -> Call.of("ftruncate", fd, offset);
      case 8 ->
          Call.of(
              "fallocate",
              fd,
              FALLOC_FL_PUNCH_HOLE.or(FALLOC_FL_KEEP_SIZE),
              offset,
              (long) data.length());
      case 9 -> Call.of("rename", pick(random, files), pick(random, files));
      case 10 -> Call.of("rename", pick(random, directories), pick(random, directories));
      case 11 -> Call.of("link", pick(random, files), pick(random, files));
      case 12 -> Call.of("unlink", pick(random, files));
      case 13 -> Call.of("fchmod", fd, Mode.of(random.nextInt(0777)));
      case 14 -> Call.of(pick(random, List.of("fsync", "fdatasync")), fd);
      default -> Call.of("open", pick(random, directories), O_RDONLY, Mode.of(0));
    };
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Replays the kept effects in order onto the starting files. */
  private static Map<String, String> replayed(Recording recording, CrashState state) {
    Map<Node, byte[]> bytes = new HashMap<>();
    Map<Node, Integer> sizes = new HashMap<>();
    Map<Node, Integer> modes = new HashMap<>();
    Map<Slot, Node> names = new HashMap<>();
    for (Node node : recording.nodes.all) {
      bytes.put(node, new byte[1 << 17]);
      sizes.put(node, node.isDirectory() ? 0 : (int) node.base.data().size());
      if (!node.isDirectory()) {
        node.base.data().read(0, ByteBuffer.wrap(bytes.get(node)), sizes.get(node));
      }
      modes.put(node, node.base.metadata().mode());
      node.slots.values().forEach(slot -> names.put(slot, slot.base));
    }
    for (Effect effect : recording.effects.subList(0, state.moment().effects())) {
      byte[] file = bytes.get(effect.node);
      Change change = state.lost().get(effect.index) ? null : effect.change;
      if (change instanceof Change.Names set) {
        set.bindings().forEach(binding -> names.put(binding.slot(), binding.inode()));
      } else if (change instanceof Change.SetMetadata set) {
        modes.put(effect.node, set.metadata().mode());
      } else if (change instanceof Change.Data data) {
        System.arraycopy(
            data.block().bytes,
            (int) (data.offset() - data.block().offset),
            file,
            (int) data.offset(),
            data.length());
      } else if (change instanceof Change.Punch punch) {
        Arrays.fill(file, (int) punch.from(), (int) punch.to(), (byte) 0);
      } else if (change != null) {
        sizes.merge(
            effect.node,
            (int) effect.size(),
            change instanceof Change.Grow ? Math::max : (old, set) -> set);
        Arrays.fill(
            file,
            change instanceof Change.Resize ? (int) effect.size() : file.length,
            file.length,
            (byte) 0);
      }
    }
    Map<String, Node> found = new TreeMap<>();
    collect("", recording.nodes.all.get(0), names, found);
    Map<String, String> tree = new TreeMap<>();
    found.forEach(
        (path, node) ->
            tree.put(
                path,
                node.isDirectory()
                    ? "directory " + modes.get(node)
                    : look(
                        modes.get(node),
                        Collections.frequency(found.values(), node),
                        Bytes.copyOf(bytes.get(node), 0, sizes.get(node)))));
    return tree;
  }

  private static void collect(
      String path, Node directory, Map<Slot, Node> names, Map<String, Node> found) {
    for (Slot slot : directory.slots.values()) {
      if (names.get(slot) != null) {
        found.put(path + "/" + slot.name.text(), names.get(slot));
        collect(path + "/" + slot.name.text(), names.get(slot), names, found);
      }
    }
  }

  private static String look(int mode, long links, Bytes contents) {
    CRC32 crc = new CRC32();
    crc.update(contents.asBuffer());
    return mode + " " + links + " " + contents.length() + " " + crc.getValue();
  }

  /** Also scribbles on the files, which no other state may see. */
  private static Map<String, String> booted(Cursor cursor) {
    try (Kernel kernel = cursor.boot()) {
      UnixProcess p = kernel.init();
      Optional<Stat> early = p.statIfExists(PathName.of("/d/a"), AtFlags.NONE);
      Map<String, String> tree = new TreeMap<>();
      List<TreeEntry> entries = kernel.dump();
      for (TreeEntry entry : entries.subList(1, entries.size())) {
        Stat stat = entry.stat();
        String path = entry.path().toString();
        tree.put(
            path,
            stat.type() == FileType.DIRECTORY
                ? "directory " + stat.mode().bits()
                : look(stat.mode().bits(), stat.nlink(), p.read(p.open(path, O_RDONLY), 1 << 17)));
      }
      assertThat(early.map(Stat::nlink))
          .isEqualTo(p.statIfExists(PathName.of("/d/a"), AtFlags.NONE).map(Stat::nlink));
      if (p.exists("/a")) {
        p.write(p.open("/a", O_WRONLY), "!".repeat(5000));
        p.truncate("/a", 1);
        p.unlink("/a");
      }
      assertThat(kernel.fsck()).isEmpty();
      return tree;
    } catch (ErrnoException e) {
      throw new UncheckedIOException(e);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"posix", "ext4"})
  void eachStateIsPossibleAndIsWhatReplayingItsEffectsGives(String model) throws ErrnoException {
    for (int seed = 0; seed < WORKLOADS / 5; seed++) {
      Recording recording =
          record(model, new Random(SeededRandom.mix(seed)), 20, List.of(3, 600, 4096, 5000));
      Cursor cursor = new Cursor(recording);
      String name = "seed " + seed;
      new Search(
              recording,
              cursor,
              visit -> {
                CrashState state = cursor.state();
                Cursor fresh = new Cursor(recording);
                fresh.moveTo(state);
                assertThat(recording.isPossible(state)).as("%s: %s", name, state).isTrue();
                assertThat(cursor.fingerprint())
                    .as("%s: %s", name, state)
                    .isEqualTo(fresh.fingerprint());
                assertThat(booted(cursor))
                    .as("%s: %s", name, state)
                    .isEqualTo(state.stale() ? booted(fresh) : replayed(recording, state));
                return true;
              })
          .run(10, seed);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"posix", "ext4"})
  void aSearchThatSaysItIsCompleteHasEveryTreeThatAnySetOfLossesGives(String model)
      throws ErrnoException {
    int compared = 0;
    for (int seed = 0; seed < WORKLOADS; seed++) {
      Recording recording = record(model, new Random(SeededRandom.mix(seed)), 8, List.of(3, 20));
      if (recording.effects.size() > 11) {
        continue;
      }
      Set<Map<String, String>> expected = new HashSet<>();
      for (int point = 0; point < recording.stretches(); point++) {
        Moment end = recording.endOf(point);
        for (long lost = 0; lost < 1 << end.effects(); lost++) {
          CrashState state =
              new CrashState(end, BitSet.valueOf(new long[] {lost}), /* stale= */ false);
          if (recording.isPossible(state)) {
            expected.add(replayed(recording, state));
          }
        }
      }
      Set<Map<String, String>> found = new HashSet<>();
      Cursor cursor = new Cursor(recording);
      Search.Coverage covered =
          new Search(
                  recording,
                  cursor,
                  visit -> {
                    if (!cursor.state().stale()) {
                      found.add(booted(cursor));
                    }
                    return true;
                  })
              .run(5000, 0);

      assertThat(covered.sampled()).isZero();
      assertThat(found).as("seed %d", seed).isEqualTo(expected);
      compared++;
    }
    assertThat(compared).isGreaterThan(WORKLOADS / 2);
  }
}
