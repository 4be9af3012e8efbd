package dev.inodium.explorers;

import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.kernel.explore.Acknowledgements;
import dev.inodium.kernel.explore.Action;
import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.UnixProcess;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Plants one bug in a long workload that is otherwise right. If the bug fails the check when its
 * transaction is explored alone and in full, the default settings must find it in the long one.
 */
class PlantedDurabilityBugTest {
  private static final int TRIALS = Integer.getInteger("inodium.planted.trials", 8);
  private static final int MOST_CALLS = 2000;
  private static final int STORES = 4;

  /** Versions rise with time, and the planted one lies just below this. */
  private static final int PLANTED_BELOW = 5000;

  private static final Scenario<UnixProcess> START =
      Scenario.ofProcesses()
          .setUp(
              p -> {
                for (int store = 0; store < STORES; store++) {
                  p.mkdir("/" + store, 0755);
                  p.write(p.creat("/" + store + "/value", 0644), record(0));
                  p.write(p.creat("/" + store + "/log", 0644), record(0));
                  p.write(p.creat("/" + store + "/data0", 0644), record(0));
                  p.symlink("data0", "/" + store + "/current");
                }
              });

  private enum Bug {
    NONE,
    NO_FILE_SYNC,
    NO_DIRECTORY_SYNC,
    SWAPPED,
    UNLINK_FIRST
  }

  private enum Kind {
    REPLACE,
    APPEND,
    PUBLISH
  }

  private record Step(String name, int calls, CrashExplorer.Phase<UnixProcess> action) {}

  /** Its length follows from its number, and is from one sector to several pages. */
  private static Bytes record(int version) {
    return Bytes.of(String.format(Locale.ROOT, "%07d\n", version))
        .repeat(version % 7 == 3 ? 600 : 1 + version % 90);
  }

  private static Step call(String name, Action<UnixProcess> action) {
    return new Step(name, 1, (p, promised) -> action.run(p));
  }

  private static Step syncDirectory(String path) {
    return new Step(
        "sync directory",
        3,
        (p, promised) -> {
          int fd = p.open(path, O_RDONLY);
          p.fsync(fd);
          p.close(fd);
        });
  }

  /** A bug that has no place in this kind leaves it right. */
  private static List<Step> transaction(Kind kind, int store, int version, Bug bug, Random random) {
    String directory = "/" + store;
    String target = directory + (kind == Kind.REPLACE ? "/value" : "/current");
    String file =
        directory
            + (kind == Kind.REPLACE ? "/tmp" : kind == Kind.APPEND ? "/log" : "/data" + version);
    AtomicInteger fd = new AtomicInteger();
    List<Step> steps = new ArrayList<>();
    steps.add(call("open", p -> fd.set(p.open(file, O_WRONLY.or(O_CREAT).or(O_APPEND), 0644))));
    steps.add(call("write", p -> p.write(fd.get(), record(version))));
    steps.add(call("sync file", p -> p.fdatasync(fd.get())));
    if (kind == Kind.PUBLISH) {
      steps.add(syncDirectory(directory));
      steps.add(call("symlink", p -> p.symlink("data" + version, directory + "/tmp")));
    }
    if (kind != Kind.APPEND) {
      if (bug == Bug.UNLINK_FIRST) {
        steps.add(call("unlink", p -> p.unlink(target)));
      }
      steps.add(call("rename", p -> p.rename(directory + "/tmp", target)));
      steps.add(syncDirectory(directory));
    }
    steps.add(
        new Step(
            "acknowledge", 0, (p, promised) -> promised.add(kind + directory + "=" + version)));

    String victim =
        bug == Bug.NO_DIRECTORY_SYNC
            ? "sync directory"
            : bug == Bug.NO_FILE_SYNC ? "sync file" : bug == Bug.SWAPPED ? "sync" : "nothing";
    int[] places =
        IntStream.range(0, steps.size())
            .filter(i -> steps.get(i).name.startsWith(victim))
            .toArray();
    if (places.length > 0) {
      int place = places[random.nextInt(places.length)];
      Step sync = steps.remove(place);
      if (bug == Bug.SWAPPED) {
        // Too early, before what it should cover, or too late, after what relies on it.
        steps.add(
            random.nextBoolean() ? place - 1 : place + 1 + random.nextInt(steps.size() - place),
            sync);
      }
    }
    steps.add(call("close", p -> p.close(fd.get())));
    return steps;
  }

  /** Never synced, and of no interest to the check. */
  private static Step noise(Random random) {
    String path = "/" + random.nextInt(STORES) + "/scratch" + random.nextInt(40);
    Bytes data = record(random.nextInt(100));
    boolean deletes = random.nextBoolean();
    return new Step(
        "noise",
        deletes ? 4 : 3,
        (p, promised) -> {
          int fd = p.creat(path, 0644);
          p.write(fd, data);
          p.close(fd);
          if (deletes) {
            p.unlink(path);
          }
        });
  }

  private static void check(UnixProcess p, Acknowledgements promised) throws ErrnoException {
    Map<String, Integer> least = new HashMap<>();
    for (String label : promised.all()) {
      int equals = label.indexOf('=');
      least.put(label.substring(0, equals), Integer.valueOf(label.substring(equals + 1)));
    }
    for (int store = 0; store < STORES; store++) {
      String directory = "/" + store;
      requireVersion(p, directory + "/value", least.getOrDefault(Kind.REPLACE + directory, 0));
      requireVersion(p, directory + "/current", least.getOrDefault(Kind.PUBLISH + directory, 0));
      requireVersion(p, directory + "/log", least.getOrDefault(Kind.APPEND + directory, 0));
    }
  }

  /** A log may end in a damaged record, and any other file is one whole record. */
  private static void requireVersion(UnixProcess p, String path, int least) throws ErrnoException {
    Bytes bytes = SavingTest.read(p, path);
    int version = -1;
    int at = 0;
    while (at + 8 <= bytes.length() && VERSION.matcher(bytes.slice(at, at + 8).text()).matches()) {
      int next = Integer.parseInt(bytes.slice(at, at + 7).text());
      Bytes whole = RECORDS.computeIfAbsent(next, PlantedDurabilityBugTest::record);
      if (at + whole.length() > bytes.length()
          || !bytes.slice(at, at + whole.length()).equals(whole)) {
        break;
      }
      version = next;
      at += whole.length();
    }
    if (version < least || (at < bytes.length() && !path.endsWith("log"))) {
      throw new AssertionError(path + " is damaged, or older than " + least);
    }
  }

  private static final Pattern VERSION = Pattern.compile("\\d{7}\n");
  private static final Map<Integer, Bytes> RECORDS = new ConcurrentHashMap<>();

  private static Optional<AssertionError> failure(
      CrashExplorer<UnixProcess> explorer, List<Step> steps, boolean exhaustively) {
    try {
      Exploration explored =
          explorer.explore(
              (p, promised) -> {
                for (Step step : steps) {
                  step.action.run(p, promised);
                }
              },
              PlantedDurabilityBugTest::check);
      assertThat(explored.isExhaustive() || !exhaustively).isTrue();
      return Optional.empty();
    } catch (AssertionError e) {
      assertThat(e).hasMessageStartingWith("A crash under");
      return Optional.of(e);
    }
  }

  /**
   * Noise goes between the steps of every transaction. Under POSIX so do the syncs of other stores,
   * which on ext4 would commit the journal and so mend the bug.
   */
  private static List<Step> around(
      List<Step> planted, int store, CrashModel model, int calls, Random random) {
    List<Step> all = new ArrayList<>();
    double noisiness = random.nextDouble() * random.nextDouble();
    int plantAt = random.nextInt(calls);

    boolean isPlanted = false;
    while (!isPlanted || callsIn(all) < calls) {
      boolean plants = !isPlanted && callsIn(all) >= plantAt;

      isPlanted |= plants;
      for (Step step :
          plants
              ? planted
              : anyRightTransaction(
                  random.nextInt(STORES),
                  1 + all.size() + (isPlanted ? PLANTED_BELOW : 0),
                  random)) {
        all.add(step);
        for (int i = 0; i < 10 && random.nextDouble() < noisiness; i++) {
          all.add(noise(random));
        }
        if (plants && model != CrashModel.EXT4 && random.nextInt(3) == 0) {
          all.addAll(
              anyRightTransaction(
                  (store + 1 + random.nextInt(STORES - 1)) % STORES,
                  PLANTED_BELOW + all.size(),
                  random));
        }
      }
    }
    return all;
  }

  private static List<Step> anyRightTransaction(int store, int version, Random random) {
    return transaction(Kind.values()[random.nextInt(3)], store, version, Bug.NONE, random);
  }

  private static int callsIn(List<Step> steps) {
    return steps.stream().mapToInt(Step::calls).sum();
  }

  @ParameterizedTest
  @EnumSource
  void theDefaultSettingsFindEveryBugThatMatters(CrashModel model) {
    Map<Bug, Integer> found = new EnumMap<>(Bug.class);
    int trials = 0;
    for (long seed = 0; trials < TRIALS; seed++) {
      assertThat(seed).as("seeds tried for bugs that matter").isLessThan(20L * TRIALS);
      Random random = new Random(SeededRandom.mix(seed));
      // Syncs mean nothing to a kill.
      Bug bug = model == CrashModel.PROCESS_KILL ? Bug.UNLINK_FIRST : Bug.values()[1 + trials % 4];
      int store = random.nextInt(STORES);
      List<Step> planted =
          transaction(
              Kind.values()[random.nextInt(3)],
              store,
              PLANTED_BELOW - 1 - random.nextInt(1000),
              bug,
              random);
      if (failure(START.crashes(model).maxStates(100_000), planted, true).isPresent()) {
        List<Step> workload =
            around(planted, store, model, 20 + random.nextInt(MOST_CALLS - 100), random);
        assertThat(failure(START.crashes(model), workload, false))
            .as("%s with seed %d", bug, seed)
            .isPresent();
        found.merge(bug, 1, Integer::sum);
        trials++;
      }
    }
    System.out.println("Planted and found under " + model + ": " + found);
  }

  /** Else the other test could pass by false alarms. */
  @ParameterizedTest
  @EnumSource
  void withoutABugTheWorkloadsPass(CrashModel model) {
    for (long seed = 0; seed < 1 + TRIALS / 25; seed++) {
      Random random = new Random(SeededRandom.mix(seed));
      List<Step> workload =
          around(anyRightTransaction(0, PLANTED_BELOW - 1, random), 0, model, 100, random);
      assertThat(failure(START.crashes(model).maxStates(50), workload, false)).isEmpty();
    }
  }
}
