package dev.inodium.benchmarks;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.store.NIOFSDirectory;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** Everyday work through {@code java.nio.file}, the same code on every peer. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class Workloads {
  static final byte[] SMALL = new byte[100];

  private static final int BLOCK = 4096;
  private static final int BLOCKS = 2048;

  @Param public Peer peer;

  private final ByteBuffer block = ByteBuffer.allocate(BLOCK);
  private final SplittableRandom random = new SplittableRandom(1);
  private Path directory;
  private Path scratch;
  private Path small;
  private Path deep;
  private Path missing;
  private Path from;
  private Path to;
  private Path wide;
  private Path tree;
  private FileChannel large;

  @Setup
  public void layOut() throws IOException {
    directory = peer.newDirectory();
    scratch = directory.resolve("scratch");
    small = Files.write(directory.resolve("small"), SMALL);
    deep =
        Files.write(Files.createDirectories(directory.resolve("a/b/c/d/e")).resolve("file"), SMALL);
    missing = directory.resolve("missing");
    from = Files.write(directory.resolve("from"), SMALL);
    to = directory.resolve("to");
    wide = Files.createDirectory(directory.resolve("wide"));
    tree = directory.resolve("tree");
    for (int i = 0; i < 1000; i++) {
      Files.createFile(wide.resolve("file" + i));
      Files.createFile(
          Files.createDirectories(tree.resolve("d" + i / 100).resolve("d" + i / 10 % 10))
              .resolve("file" + i % 10));
    }
    large =
        FileChannel.open(
            Files.write(directory.resolve("large"), new byte[BLOCK * BLOCKS]), READ, WRITE);
  }

  @TearDown
  public void close() throws IOException {
    large.close();
  }

  @Benchmark
  public void createWriteDelete() throws IOException {
    Files.delete(Files.write(scratch, SMALL));
  }

  @Benchmark
  public byte[] readSmallFile() throws IOException {
    return Files.readAllBytes(small);
  }

  @Benchmark
  public long statAtDepth7() throws IOException {
    return Files.readAttributes(deep, BasicFileAttributes.class).size();
  }

  @Benchmark
  public boolean existsOnMissingFile() {
    return Files.exists(missing);
  }

  @Benchmark
  public void rename() throws IOException {
    Path moved = Files.move(from, to);
    to = from;
    from = moved;
  }

  @Benchmark
  public void list1000(Blackhole sink) throws IOException {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(wide)) {
      for (Path entry : entries) {
        sink.consume(entry);
      }
    }
  }

  /** 1,000 files in 111 directories. */
  @Benchmark
  public long walkTree() throws IOException {
    try (Stream<Path> all = Files.walk(tree)) {
      return all.count();
    }
  }

  @Benchmark
  public void write8MiB() throws IOException {
    try (FileChannel channel = FileChannel.open(scratch, CREATE_NEW, WRITE)) {
      for (int i = 0; i < BLOCKS; i++) {
        channel.write(block.clear());
      }
    }
    Files.delete(scratch);
  }

  /** A file that stays open. */
  @Benchmark
  public void rewrite8MiB() throws IOException {
    large.truncate(0);
    for (int i = 0; i < BLOCKS; i++) {
      large.write(block.clear());
    }
  }

  @Benchmark
  public int randomRead4KiB() throws IOException {
    return large.read(block.clear(), (long) BLOCK * random.nextInt(BLOCKS));
  }

  /** Leaves out the sync of the directory, for everyone, since Jimfs cannot open one. */
  private static final class IndexFolder extends NIOFSDirectory {
    IndexFolder(Path path) throws IOException {
      super(path);
    }

    @Override
    public void syncMetaData() {}
  }

  /** 500 short documents in 10 commits. The JIT needs about 20 seconds for Lucene. */
  @Benchmark
  @Warmup(iterations = 50)
  public void luceneIndexing() throws IOException {
    try (NIOFSDirectory index = new IndexFolder(directory.resolve("index"));
        IndexWriter writer =
            new IndexWriter(
                index,
                new IndexWriterConfig()
                    .setOpenMode(IndexWriterConfig.OpenMode.CREATE)
                    .setMergeScheduler(new SerialMergeScheduler()))) {
      for (int i = 1; i <= 500; i++) {
        writer.addDocument(
            List.of(
                new TextField(
                    "body", "document number " + i + " of a small index", Field.Store.YES)));
        if (i % 50 == 0) {
          writer.commit();
        }
      }
    }
  }

  /** Each thread has a file system of its own. */
  @Benchmark
  @Threads(2)
  public void twoThreadsApart() throws IOException {
    createWriteDelete();
  }
}
