package dev.inodium.benchmarks;

import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.inodium.kernel.explore.Acknowledgements;
import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.nio.Inodium;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.store.NIOFSDirectory;

/**
 * Whole explorations at two sizes, each kind in a JVM of its own with a 512 MiB heap. They take
 * seconds, so each is timed once, after one run at a hundredth of the size.
 */
public final class LargeExplorations {
  private static final Scenario<FileSystem> EMPTY = Inodium.scenario();
  private static final String LUCENE = "Lucene";

  /** The argument is the size, in hundredths of the full one. */
  private static final Map<String, IntFunction<Exploration>> KINDS = new LinkedHashMap<>();

  static {
    for (CrashModel model : CrashModel.values()) {
      KINDS.put(
          "save 100 MB in 8 KiB writes, " + model,
          size -> crash(oldFile(size), model, (fs, promised) -> save(fs, size, 8192)));
      KINDS.put(
          "log of 10,000 synced records, " + model,
          size -> crash(EMPTY, model, (fs, promised) -> log(fs, 100 * size, 100, promised)));
    }
    CrashModel posix = CrashModel.POSIX;
    KINDS.put(
        "save 100 MB in one write, POSIX",
        size -> crash(oldFile(size), posix, (fs, promised) -> save(fs, size, size * 1_000_000)));
    KINDS.put(
        "log of 10,000 synced 4 KiB records, POSIX",
        size -> crash(EMPTY, posix, (fs, promised) -> log(fs, 100 * size, 4096, promised)));
    KINDS.put(
        "10,000 new files, each synced, POSIX",
        size -> crash(EMPTY, posix, (fs, promised) -> create(fs, 100 * size, true)));
    KINDS.put(
        "10,000 new files, none synced, EXT4",
        size -> crash(EMPTY, CrashModel.EXT4, (fs, promised) -> create(fs, 100 * size, false)));
    KINDS.put(
        "the log beside a mapping of 100 MB, POSIX",
        size ->
            crash(
                EMPTY,
                posix,
                (fs, promised) -> {
                  try (FileChannel channel =
                      FileChannel.open(fs.getPath("mapped"), CREATE, READ, WRITE)) {
                    channel.map(READ_WRITE, 0, size * 1_000_000L).put((byte) 1);
                  }
                  log(fs, 100 * size, 100, promised);
                }));
    KINDS.put(
        "sweep 50 calls of the 100 MB save",
        size ->
            oldFile(size)
                .faultSweep()
                .sample(50, 0)
                .explore(fs -> save(fs, size, 8192), (fs, succeeded) -> {}));
  }

  private LargeExplorations() {}

  static void report(List<String> filters) throws IOException {
    System.out.println(
        "| exploration | a tenth of it | all of it | ratio | cases |\n|---|--:|--:|--:|--:|");
    for (String kind : KINDS.keySet()) {
      if (filters.stream().allMatch(kind::contains)) {
        Main.runInOwnJvm(List.of("-Xmx512m"), LargeExplorations.class, kind);
      }
    }
    if (filters.stream().allMatch(LUCENE::contains)) {
      Main.runInOwnJvm(List.of("-Xmx512m"), LargeExplorations.class, LUCENE);
    }
  }

  public static void main(String[] arguments) {
    IntFunction<Exploration> kind = KINDS.get(arguments[0]);
    if (kind == null) {
      lucene(CrashModel.POSIX, 1);
      System.out.println(lucene(CrashModel.POSIX, 100));
      System.out.println(lucene(CrashModel.EXT4, 100));
      return;
    }
    Exploration last = kind.apply(1);
    double[] seconds = new double[2];
    for (int i = 0; i < seconds.length; i++) {
      long began = System.nanoTime();
      last = kind.apply(i == 0 ? 10 : 100);
      seconds[i] = (System.nanoTime() - began) / 1e9;
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %.2f s | %.2f s | %.1f | %,d |%n",
        arguments[0],
        seconds[0],
        seconds[1],
        seconds[1] / seconds[0],
        last.cases());
  }

  private static Exploration crash(
      Scenario<FileSystem> scenario, CrashModel model, CrashExplorer.Phase<FileSystem> workload) {
    return scenario
        .crashes(model)
        .onProgress(progress -> {})
        .explore(workload, (fs, promised) -> {});
  }

  private static Scenario<FileSystem> oldFile(int megabytes) {
    return EMPTY.setUp(fs -> Files.write(fs.getPath("file"), random(megabytes * 1_000_000, 1)));
  }

  private static byte[] random(int length, long seed) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }

  private static void save(FileSystem fs, int megabytes, int chunk) throws IOException {
    Path temporary = fs.getPath("file.tmp");
    byte[] bytes = random(chunk, 2);
    try (FileChannel out = FileChannel.open(temporary, CREATE, WRITE)) {
      for (int left = megabytes * 1_000_000; left > 0; ) {
        left -= out.write(ByteBuffer.wrap(bytes, 0, Math.min(left, chunk)));
      }
      out.force(true);
    }
    Files.move(temporary, fs.getPath("file"), ATOMIC_MOVE);
    syncDirectory(fs);
  }

  private static void log(FileSystem fs, int records, int length, Acknowledgements promised)
      throws IOException {
    try (FileChannel log = FileChannel.open(fs.getPath("log"), CREATE, APPEND)) {
      syncDirectory(fs);
      for (int i = 0; i < records; i++) {
        log.write(ByteBuffer.wrap(random(length, i)));
        log.force(false);
        promised.add("record " + i);
      }
    }
  }

  private static void create(FileSystem fs, int files, boolean syncs) throws IOException {
    for (int i = 0; i < files; i++) {
      Files.write(fs.getPath("file" + i), random(100, i), CREATE, syncs ? SYNC : WRITE, WRITE);
      if (syncs) {
        syncDirectory(fs);
      }
    }
  }

  private static void syncDirectory(FileSystem fs) throws IOException {
    try (FileChannel directory = FileChannel.open(fs.getPath("/work"))) {
      directory.force(true);
    }
  }

  /**
   * Three commits of 1 MB each, at the full size. The check opens the index and verifies its
   * checksums.
   */
  private static String lucene(CrashModel model, int size) {
    AtomicLong inChecks = new AtomicLong();
    long began = System.nanoTime();
    Exploration explored =
        EMPTY
            .crashes(model)
            .onProgress(progress -> {})
            .explore(
                (fs, promised) -> index(fs, 10 * size),
                (fs, promised) -> {
                  long before = System.nanoTime();
                  verify(fs);
                  inChecks.addAndGet(System.nanoTime() - before);
                });
    double all = System.nanoTime() - began;
    return String.format(
        Locale.ROOT,
        "%nLucene with 3 MB under %s: %,d states in %.1f s, of which %.0f%% is not the check's",
        model,
        explored.cases(),
        all / 1e9,
        100 * (1 - inChecks.get() / all));
  }

  private static void index(FileSystem fs, int perCommit) throws IOException {
    try (NIOFSDirectory index = new NIOFSDirectory(fs.getPath("/work"));
        IndexWriter writer =
            new IndexWriter(
                index, new IndexWriterConfig().setMergeScheduler(new SerialMergeScheduler()))) {
      for (int i = 1; i <= 3 * perCommit; i++) {
        writer.addDocument(List.of(new StoredField("body", random(1000, i))));
        if (i % perCommit == 0) {
          writer.commit();
        }
      }
    }
  }

  private static void verify(FileSystem fs) throws IOException {
    try (NIOFSDirectory index = new NIOFSDirectory(fs.getPath("/work"))) {
      if (DirectoryReader.indexExists(index)) {
        try (DirectoryReader reader = DirectoryReader.open(index)) {
          for (LeafReaderContext leaf : reader.leaves()) {
            leaf.reader().checkIntegrity();
          }
        }
      }
    }
  }
}
