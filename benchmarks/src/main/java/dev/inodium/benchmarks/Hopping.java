package dev.inodium.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Another file each time, so that no cache of the last path helps. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class Hopping {
  @Param public Peer peer;

  private final SplittableRandom random = new SplittableRandom(1);

  /** 10,000 files in 1,110 directories. Each path is parsed by itself, and shares no object. */
  private final Path[] tree = new Path[10_000];

  /** In one directory. */
  private final Path[] names = new Path[1000];

  private final Path[] otherNames = new Path[names.length];

  @Setup
  public void layOut() throws IOException {
    Path top = peer.newDirectory();
    for (int i = 0; i < tree.length; i++) {
      String directory = top + "/d" + i / 1000 + "/d" + i / 100 % 10 + "/d" + i / 10 % 10;
      Files.createDirectories(top.getFileSystem().getPath(directory));
      Files.write(top.getFileSystem().getPath(directory, "file" + i % 10), Workloads.SMALL);
      tree[i] = top.getFileSystem().getPath(directory, "file" + i % 10);
    }
    Path wide = Files.createDirectory(top.resolve("wide"));
    for (int i = 0; i < names.length; i++) {
      names[i] = Files.write(wide.resolve("file" + i), Workloads.SMALL);
      otherNames[i] = wide.resolve("moved" + i);
    }
  }

  @Benchmark
  public long statAmong10000() throws IOException {
    return Files.readAttributes(tree[random.nextInt(tree.length)], BasicFileAttributes.class)
        .size();
  }

  @Benchmark
  public byte[] readAmong10000() throws IOException {
    return Files.readAllBytes(tree[random.nextInt(tree.length)]);
  }

  @Benchmark
  public void renameAmong1000() throws IOException {
    int i = random.nextInt(names.length);
    Path moved = Files.move(names[i], otherNames[i]);
    otherNames[i] = names[i];
    names[i] = moved;
  }
}
