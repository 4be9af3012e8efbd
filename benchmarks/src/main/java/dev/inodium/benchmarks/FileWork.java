package dev.inodium.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.READ;

import dev.inodium.agent.Mount;
import java.io.BufferedReader;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The workloads of {@link AgentCost}, and the JVM that runs a turn of one for each line it reads.
 */
enum FileWork {
  CREATE_WRITE_DELETE("create, write 1 KiB and delete, `java.io`"),
  READ("open, read 1 KiB and close, `java.io`"),
  EXISTS("`File.exists`"),
  SEEK_AND_READ("`RandomAccessFile`: seek, read a byte, ask the position"),
  LIST("`File.list` of 20 names"),
  NIO_CREATE_WRITE_DELETE("`Files.write` and `Files.delete`"),
  NIO_READ("`Files.readAllBytes`"),
  NIO_SIZE("`Files.size`");

  private static final long TURN_NANOS = 2_000_000;
  private static final int BATCH = 50;
  private static final byte[] DATA = new byte[1024];

  /** A directory with its files. */
  private record Place(File directory, File existing, File fresh, RandomAccessFile open) {
    static Place in(Path directory) throws IOException {
      for (int i = 0; i < 20; i++) {
        Files.write(directory.resolve("file-" + i), DATA);
      }
      File existing = directory.resolve("file-0").toFile();
      return new Place(
          directory.toFile(),
          existing,
          directory.resolve("fresh").toFile(),
          new RandomAccessFile(existing, "r"));
    }
  }

  final String title;

  FileWork(String title) {
    this.title = title;
  }

  /** Says whether it did what it should, so that no result goes unused. */
  private boolean run(Place place) throws IOException {
    return switch (this) {
      case CREATE_WRITE_DELETE -> {
        try (OutputStream out = new FileOutputStream(place.fresh)) {
          out.write(DATA);
        }
        yield place.fresh.delete();
      }
      case READ -> {
        try (InputStream in = new FileInputStream(place.existing)) {
          yield in.read(DATA) == DATA.length;
        }
      }
      case EXISTS -> place.existing.exists();
      case SEEK_AND_READ -> {
        place.open.seek(7);
        yield place.open.read() == 0 && place.open.getFilePointer() == 8;
      }
      case LIST -> place.directory.list().length == 20;
      case NIO_CREATE_WRITE_DELETE -> Files.deleteIfExists(Files.write(place.fresh.toPath(), DATA));
      case NIO_READ -> Files.readAllBytes(place.existing.toPath()).length == DATA.length;
      case NIO_SIZE -> Files.size(place.existing.toPath()) == DATA.length;
    };
  }

  private double nanosOfOne(Place place) throws IOException {
    long start = System.nanoTime();
    long count = 0;
    while (System.nanoTime() - start < TURN_NANOS) {
      for (int i = 0; i < BATCH; i++, count++) {
        if (!run(place)) {
          throw new IOException(this + " went wrong");
        }
      }
    }
    return (double) (System.nanoTime() - start) / count;
  }

  /**
   * Takes a directory on tmpfs, and whether to have a mount, without which the agent has less to
   * do.
   */
  public static void main(String[] arguments) throws IOException {
    Place onTmpfs = Place.in(Files.createTempDirectory(Path.of(arguments[0]), ""));
    Place inMount = Boolean.parseBoolean(arguments[1]) ? Place.in(Mount.fresh().path()) : onTmpfs;
    BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String order = orders.readLine(); order != null; order = orders.readLine()) {
      String[] words = order.split(" ", 0);
      System.out.println(
          valueOf(words[0]).nanosOfOne(Boolean.parseBoolean(words[1]) ? inMount : onTmpfs));
    }
  }
}
