package dev.inodium.guide;

import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.inodium.kernel.explore.Action;
import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.nio.Inodium;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Wrong code that an explorer could take for right. It finds the bug, or says what it left out. */
class WrongPassesTest {
  private static final Scenario<FileSystem> AB =
      Inodium.scenario()
          .setUp(
              fs -> {
                Files.writeString(fs.getPath("a"), "new");
                Files.writeString(fs.getPath("b"), "old");
              });

  private final ExecutorService pool = Executors.newFixedThreadPool(4);

  @AfterEach
  void stop() {
    pool.shutdownNow();
  }

  private static void churn(FileSystem fs, int pairs) throws IOException {
    for (int i = 0; i < pairs; i++) {
      Files.delete(Files.createFile(fs.getPath("scratch" + i)));
    }
  }

  private void inThePool(int tasks, Action<Integer> task) throws Exception {
    List<Callable<Integer>> all = new ArrayList<>();
    IntStream.range(0, tasks)
        .forEach(
            i ->
                all.add(
                    () -> {
                      task.run(i);
                      return i;
                    }));
    for (Future<Integer> done : pool.invokeAll(all)) {
      done.get();
    }
  }

  @ParameterizedTest
  @EnumSource
  void oneUnsafeMoveAmidAThousandOtherChanges(CrashModel model) {
    assertThatThrownBy(
            () ->
                AB.crashes(model)
                    .maxStates(1)
                    .explore(
                        (fs, promised) -> {
                          churn(fs, 500);
                          Files.move(fs.getPath("a"), fs.getPath("b"), REPLACE_EXISTING);
                          churn(fs, 500);
                        },
                        (fs, promised) -> Files.size(fs.getPath("b"))))
        .hasMessageContainingAll("unlink(\"b\")", "Nothing was lost");
  }

  @Test
  void oneLostWriteAmongHundredsIsTriedWhateverTheBound() {
    assertThatThrownBy(
            () ->
                AB.crashes(CrashModel.POSIX)
                    .maxStates(1)
                    .explore(
                        (fs, promised) -> {
                          for (int i = 0; i < 200; i++) {
                            Files.writeString(fs.getPath("f" + i), "x");
                          }
                        },
                        (fs, promised) -> {
                          if (Stream.of("f76", "f78", "f199")
                                  .allMatch(name -> holdsX(fs.getPath(name)))
                              && Files.exists(fs.getPath("f77"))) {
                            assertThat(fs.getPath("f77")).hasContent("x");
                          }
                        }))
        .hasMessageContaining("/work/f77");
  }

  private static boolean holdsX(Path file) {
    try {
      return Arrays.equals(Files.readAllBytes(file), new byte[] {'x'});
    } catch (IOException missing) {
      return false;
    }
  }

  @Test
  void theBudgetIsNotSpentOnDuplicates() {
    Scenario<FileSystem> old = AB.setUp(fs -> Files.writeString(fs.getPath("a"), "o".repeat(5120)));
    CrashExplorer.Phase<FileSystem> overwrite =
        (fs, promised) -> Files.writeString(fs.getPath("a"), "n".repeat(5120), WRITE);
    assertThat(old.crashes(CrashModel.POSIX).explore(overwrite, (fs, promised) -> {}).cases())
        .isBetween(1000L, 1024L);
    assertThat(
            old.crashes(CrashModel.POSIX)
                .maxStates(200)
                .explore(overwrite, (fs, promised) -> {})
                .cases())
        .isBetween(200L, 230L);
  }

  @Test
  void aWorkloadThatUsesTheRealDiskIsRefused(@TempDir Path disk) {
    Action<FileSystem> escapes =
        fs -> Files.writeString(disk.resolve(fs.getPath("db").toString()), "row");
    assertThatThrownBy(
            () ->
                AB.crashes(CrashModel.EXT4)
                    .explore(
                        (fs, promised) -> {
                          escapes.run(fs);
                          promised.add("row");
                        },
                        (fs, promised) -> {}))
        .hasMessageContainingAll("changed no file", "real disk");
    assertThatThrownBy(() -> AB.faultSweep().explore(escapes, (fs, succeeded) -> {}))
        .hasMessageContainingAll("no call", "real disk");
    assertThatThrownBy(() -> AB.races().process(escapes).process(escapes).explore(fs -> {}))
        .hasMessageContainingAll("nothing could race", "real disk");
  }

  @Test
  void askingAboutFilesIsNotUsingThem() {
    Action<FileSystem> asks = fs -> Files.exists(fs.getPath("db"));
    assertThatThrownBy(() -> AB.races().process(asks).process(asks).explore(fs -> {}))
        .hasMessageContaining("real disk");
    assertThat(AB.faultSweep().explore(asks, (fs, succeeded) -> {}).toString())
        .contains("real disk");
  }

  @Test
  void aRaceInAnExecutorIsRefusedThoughThePoolSwallowsTheRefusal() {
    Action<FileSystem> handsOver =
        fs -> {
          Path file = fs.getPath("a");
          Files.writeString(fs.getPath("log"), "begun");
          CompletableFuture.runAsync(
                  () -> {
                    try {
                      Files.writeString(file, Files.readString(file) + "+");
                    } catch (IOException e) {
                      throw new UncheckedIOException(e);
                    }
                  },
                  pool)
              .exceptionally(swallowed -> null)
              .join();
        };
    assertThatThrownBy(() -> AB.races().process(handsOver).process(handsOver).explore(fs -> {}))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll("one thread for each process", "WrongPassesTest.java:");
  }

  @RepeatedTest(10)
  void aSweepFindsTheSwallowedErrorInOneThreadOfFour() {
    Set<Integer> unsynced = ConcurrentHashMap.newKeySet();
    assertThatThrownBy(
            () ->
                AB.faultSweep()
                    .on("fsync")
                    .explore(
                        fs -> {
                          unsynced.clear();
                          inThePool(
                              8,
                              i -> {
                                try (FileChannel file =
                                    FileChannel.open(fs.getPath("part" + i), CREATE, WRITE)) {
                                  Thread.sleep(new Random().nextInt(3));
                                  file.force(true);
                                } catch (IOException e) {
                                  unsynced.add(i);
                                  if (i != 5) {
                                    throw e;
                                  }
                                }
                              });
                        },
                        (fs, succeeded) -> assertThat(succeeded && !unsynced.isEmpty()).isFalse()))
        .hasMessageContaining("the workload succeeded");
  }

  @RepeatedTest(3)
  void aSweepTellsTheSyncsOfOneSharedFileApartByWhatWasWritten() {
    AtomicBoolean swallowed = new AtomicBoolean();
    assertThatThrownBy(
            () ->
                AB.faultSweep()
                    .on("fsync")
                    .explore(
                        fs -> {
                          swallowed.set(false);
                          inThePool(
                              8,
                              i -> {
                                try (FileChannel log = FileChannel.open(fs.getPath("a"), APPEND)) {
                                  Thread.sleep(new Random().nextInt(3));
                                  log.write(UTF_8.encode("record " + i));
                                  log.force(false);
                                } catch (IOException e) {
                                  // Other threads that have the file open hear of the failure too.
                                  swallowed.compareAndSet(false, i == 5);
                                }
                              });
                        },
                        (fs, succeeded) -> assertThat(swallowed).isFalse()))
        .hasMessageContaining("the workload succeeded");
  }

  @Test
  void oneOrderOfThreadsIsNoProof() {
    Action<FileSystem> threaded =
        fs -> inThePool(2, i -> Files.writeString(fs.getPath("part" + i), "x"));
    assertThat(
            AB.crashes(CrashModel.EXT4)
                .explore((fs, promised) -> threaded.run(fs), (fs, promised) -> {}))
        .matches(explored -> !explored.isExhaustive())
        .asString()
        .contains("2 threads");
    assertThat(AB.faultSweep().explore(threaded, (fs, succeeded) -> {}).isExhaustive()).isFalse();
  }

  @Test
  void aSweepSaysSoIfItsRunsDiffer() {
    AtomicInteger runs = new AtomicInteger();
    Exploration explored =
        AB.faultSweep()
            .explore(
                fs -> {
                  if (runs.incrementAndGet() > 2) {
                    Files.createFile(fs.getPath("extra"));
                  }
                  Files.write(fs.getPath("c"), new byte[1]);
                },
                (fs, succeeded) -> {});
    assertThat(explored.isExhaustive()).isFalse();
  }

  @Test
  void randomNamesDoNotStopASweepFromBeingExhaustive() {
    assertThat(
            AB.faultSweep()
                .explore(
                    fs -> Files.delete(Files.createTempFile(fs.getPath("/tmp"), "x", "")),
                    (fs, succeeded) -> {})
                .isExhaustive())
        .isTrue();
  }

  @Test
  void aTokenNeverPassesOnAnotherRunsState() {
    AtomicInteger runs = new AtomicInteger();
    CrashExplorer.Phase<FileSystem> workload =
        (fs, promised) ->
            Files.writeString(fs.getPath(runs.getAndIncrement() == 0 ? "b" : "a"), "two");
    CrashExplorer.Phase<FileSystem> check =
        (fs, promised) -> assertThat(fs.getPath("b")).isNotEmptyFile();
    String token =
        catchThrowable(() -> AB.crashes(CrashModel.EXT4).explore(workload, check))
            .getMessage()
            .replaceAll("(?s).*replay\\(\"(.*)\"\\)", "$1");
    assertThatThrownBy(() -> AB.crashes(CrashModel.EXT4).replay(token).explore(workload, check))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("other files");
  }

  private static CrashExplorer.Phase<FileSystem> storing(boolean flagFirst) {
    return (fs, promised) -> {
      try (FileChannel file = FileChannel.open(fs.getPath("map"), READ, WRITE)) {
        MappedByteBuffer mapped = file.map(READ_WRITE, 0, 8192);
        for (int at : flagFirst ? new int[] {0, 9} : new int[] {4096, 0}) {
          mapped.put(at, (byte) 1);
          mapped.force();
        }
      }
    };
  }

  @Test
  void aVerdictOnAMappingSaysThatForceWasNotSeen() {
    Scenario<FileSystem> zeros = AB.setUp(fs -> Files.write(fs.getPath("map"), new byte[8192]));
    CrashExplorer.Phase<FileSystem> check =
        (fs, promised) -> {
          byte[] bytes = Files.readAllBytes(fs.getPath("map"));
          assertThat(bytes[0]).isLessThanOrEqualTo((byte) (bytes[9] + bytes[4096]));
        };
    assertThat(zeros.crashes(CrashModel.POSIX).explore(storing(true), check))
        .matches(explored -> !explored.isExhaustive())
        .asString()
        .contains("force() cannot be seen");
    assertThatThrownBy(() -> zeros.crashes(CrashModel.POSIX).explore(storing(false), check))
        .hasMessageContainingAll("force() cannot be seen", "cannot happen");
    assertThat(zeros.crashes(CrashModel.PROCESS_KILL).explore(storing(false), check).toString())
        .contains("force()");
    assertThat(
            zeros
                .faultSweep()
                .explore(fs -> storing(false).run(fs, null), (fs, succeeded) -> {})
                .toString())
        .contains("force() cannot be seen");
  }

  @Test
  void aStoreThatIsSeenLateInALargeMappingRaisesNoFalseAlarm() {
    int size = 8 << 20;
    Exploration explored =
        AB.crashes(CrashModel.PROCESS_KILL)
            .explore(
                (fs, promised) -> {
                  try (FileChannel file =
                      FileChannel.open(fs.getPath("map"), CREATE, READ, WRITE)) {
                    MappedByteBuffer mapped = file.map(READ_WRITE, 0, size);
                    churn(fs, 20);
                    mapped.put(0, (byte) 1);
                    promised.add("stored");
                    churn(fs, 20);
                  }
                },
                (fs, promised) -> {
                  if (promised.contains("stored")) {
                    try (var in = Files.newInputStream(fs.getPath("map"))) {
                      assertThat(in.read()).isOne();
                    }
                  }
                });
    assertThat(explored.toString()).contains("several calls late");
  }

  @Test
  void aLogThatTrustsAnyByteButZeroIsNotPortable() {
    CrashExplorer.Phase<FileSystem> append =
        (fs, promised) -> Files.writeString(fs.getPath("a"), "record", APPEND);
    CrashExplorer.Phase<FileSystem> check =
        (fs, promised) ->
            assertThat(new String(Files.readAllBytes(fs.getPath("a")), UTF_8).replace("\0", ""))
                .isIn("new", "newrecord");
    assertThat(AB.crashes(CrashModel.EXT4).explore(append, check).isExhaustive()).isTrue();
    assertThatThrownBy(() -> AB.crashes(CrashModel.POSIX).explore(append, check))
        .hasMessageContaining("stale bytes");
  }

  @Test
  void aKillCutsAWriteAtEachPage() {
    Set<Long> sizes = new TreeSet<>();
    Exploration explored =
        AB.crashes(CrashModel.PROCESS_KILL)
            .explore(
                (fs, promised) -> {
                  try (FileChannel file = FileChannel.open(fs.getPath("a"), APPEND)) {
                    file.write(ByteBuffer.allocate(1 << 20));
                  }
                },
                (fs, promised) -> sizes.add(Files.size(fs.getPath("a"))));
    assertThat(explored.isExhaustive()).isTrue();
    assertThat(sizes)
        .hasSize(258)
        .contains(3L, 4096L, 1L << 20, 3L + (1 << 20))
        .allMatch(size -> size % 4096 == 0 || size % 4096 == 3);
  }

  @Test
  void aSweepDoesNotFailAnUnlock() {
    AtomicInteger failedReleases = new AtomicInteger();
    Exploration explored =
        AB.faultSweep()
            .explore(
                fs -> {
                  try (FileChannel file = FileChannel.open(fs.getPath("a"), WRITE)) {
                    var lock = file.lock();
                    failedReleases.incrementAndGet();
                    lock.release();
                    failedReleases.decrementAndGet();
                  }
                },
                (fs, succeeded) -> {});
    assertThat(failedReleases).hasValue(0);
    assertThat(explored.toString()).contains("ENOLCK");
  }

  @Test
  void aCheckThatFailsBeforeAnyCrashIsToldOfStaticState() throws IOException {
    List<IndexWriter> leftOpen = new ArrayList<>();
    CrashExplorer.Phase<FileSystem> opens =
        (fs, promised) ->
            leftOpen.add(
                new IndexWriter(new NIOFSDirectory(fs.getPath("index")), new IndexWriterConfig()));
    try {
      assertThatThrownBy(() -> AB.crashes(CrashModel.EXT4).explore(opens, opens))
          .hasMessageContainingAll("untouched starting state", "static state");
    } finally {
      // It fails on files that are gone, but frees the lock that Lucene keeps in a static field.
      IOUtils.closeWhileHandlingException(
          leftOpen.stream().<Closeable>map(writer -> writer::rollback).toList());
    }
  }

  @Test
  void staticStateOfTheCheckItselfIsNotBlamedOnACrash() {
    AtomicInteger checks = new AtomicInteger();
    assertThatThrownBy(
            () ->
                AB.crashes(CrashModel.EXT4)
                    .explore(
                        (fs, promised) -> churn(fs, 2),
                        (fs, promised) -> assertThat(checks.getAndIncrement()).isZero()))
        .hasMessageContainingAll("untouched starting state", "passed there at first");
  }

  @Test
  void aCallSiteShowsTheJdksFramesAndReachesTheUsers() {
    assertThatThrownBy(
            () ->
                AB.crashes(CrashModel.POSIX)
                    .explore(
                        (fs, promised) -> {
                          try (FileSystem zip =
                              FileSystems.newFileSystem(
                                  fs.getPath("a.zip"), Map.of("create", "true"))) {
                            Files.writeString(zip.getPath("entry"), "text");
                          }
                        },
                        (fs, promised) -> assertThat(fs.getPath("a.zip")).doesNotExist()))
        .message()
        .containsSubsequence(
            "at jdk.nio.zipfs.ZipFileSystem", "at dev.inodium.guide.WrongPassesTest");
    assertThatThrownBy(
            () ->
                AB.crashes(CrashModel.POSIX)
                    .explore(
                        (fs, promised) -> {
                          try (IndexWriter writer =
                              new IndexWriter(
                                  new NIOFSDirectory(fs.getPath("/work")),
                                  new IndexWriterConfig())) {
                            writer.commit();
                          }
                        },
                        (fs, promised) ->
                            assertThat(fs.getPath("pending_segments_1")).doesNotExist()))
        .message()
        .containsSubsequence(
            "at org.apache.lucene.", " more", "at dev.inodium.guide.WrongPassesTest");
  }
}
