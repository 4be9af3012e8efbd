package dev.inodium.nio;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.testing.Needs;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.CompletionHandler;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchService;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Behaviour that the generated programs do not reach, each held against the default provider. */
class SmallAgreementsTest {
  @TempDir Path disk;

  private static List<Object> headers(URL url) throws IOException {
    URLConnection connection = url.openConnection();
    List<Object> seen = new ArrayList<>();
    for (int i = -1; i < 4; i++) {
      seen.add(connection.getHeaderFieldKey(i) + ": " + connection.getHeaderField(i));
    }
    seen.add(new HashMap<>(connection.getHeaderFields()));
    seen.add(connection.getHeaderField("Last-Modified") + " " + connection.getContentType());
    connection.getInputStream().close();
    return seen;
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.txt", "a.unheard-of", "directory"})
  void aUrlHasTheHeaderFieldsOfAFileUrl(String name) throws IOException {
    Path memory = Inodium.newFileSystem().getPath("/work");
    for (Path top : List.of(disk, memory)) {
      Path file =
          name.contains(".")
              ? Files.writeString(top.resolve(name), "text")
              : Files.createDirectory(top.resolve(name));
      Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000_000_000L));
    }

    assertThat(headers(Inodium.toUrl(memory.resolve(name))))
        .isEqualTo(headers(disk.resolve(name).toUri().toURL()));
  }

  /** What a read of an empty FIFO gives when its stream is closed under it. */
  private static Object readWhileClosing(Path fifo) throws Exception {
    try (FileChannel unused = FileChannel.open(fifo, READ, WRITE)) {
      InputStream in = Files.newInputStream(fifo);
      FutureTask<Object> read = new FutureTask<>(in::read);
      Thread reader = new Thread(read);
      reader.start();
      while (reader.getState() != Thread.State.WAITING
          && Stream.of(reader.getStackTrace())
              .noneMatch(frame -> frame.getMethodName().equals("read0"))) {
        Thread.onSpinWait();
      }
      in.close();
      return read.get();
    }
  }

  @Test
  @Timeout(60)
  void closingAStreamEndsAWaitingRead() throws Exception {
    FileSystem files = Inodium.newFileSystem();
    Inodium.processOf(files).mkfifo("fifo", 0600);
    assertThat(readWhileClosing(files.getPath("fifo"))).isEqualTo(-1);

    Needs.linux();
    Needs.programs("mkfifo");
    assertThat(new ProcessBuilder("mkfifo", disk + "/fifo").start().waitFor()).isZero();
    assertThat(readWhileClosing(disk.resolve("fifo"))).isEqualTo(-1);
  }

  @Test
  void settingNoOwnerIsNoEvent() throws Exception {
    Needs.linux();
    for (Path top : List.of(disk, Inodium.newFileSystem().getPath("/work"))) {
      Path file = Files.createFile(top.resolve("file"));
      try (WatchService service = top.getFileSystem().newWatchService()) {
        top.register(service, ENTRY_CREATE, ENTRY_MODIFY);
        Files.setAttribute(file, "unix:uid", -1);
        Files.createDirectory(top.resolve("marker"));

        assertThat(service.take().pollEvents().get(0).context()).hasToString("marker");
      }
    }
  }

  @Test
  void toFileNamesTheAgent() {
    assertThatThrownBy(Inodium.newFileSystem().getPath("a")::toFile)
        .isInstanceOf(UnsupportedOperationException.class)
        .hasMessageContaining("inodium-agent");
  }

  /** Prints the thread on which a handler runs. */
  public static final class Handling implements ThreadFactory {
    @Override
    public Thread newThread(Runnable task) {
      return new Thread(task, "made by the factory");
    }

    public static void main(String[] arguments) throws IOException {
      AsynchronousFileChannel.open(Inodium.newFileSystem().getPath("file"), CREATE, WRITE)
          .write(
              ByteBuffer.allocate(1),
              0,
              "",
              new CompletionHandler<Integer, String>() {
                @Override
                public void completed(Integer count, String attachment) {
                  System.out.println(Thread.currentThread().getName());
                  System.exit(0);
                }

                @Override
                public void failed(Throwable failure, String attachment) {
                  System.exit(1);
                }
              });
    }
  }

  @Test
  void handlersRunOnThreadsOfTheChosenFactory() throws Exception {
    assertThat(
            java(
                Handling.class,
                "-Djava.nio.channels.DefaultThreadPool.threadFactory=" + Handling.class.getName()))
        .contains("made by the factory");
  }

  /** By reflection, since this is compiled for Java 17. */
  public static final class Segments {
    public static void main(String[] arguments) throws Exception {
      Class<?> arena = Class.forName("java.lang.foreign.Arena");
      Class<?> type = Class.forName("java.lang.foreign.MemorySegment");
      Path file = Inodium.newFileSystem().getPath("file");
      try (FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE);
          AutoCloseable scope = (AutoCloseable) arena.getMethod("ofConfined").invoke(null)) {
        Object segment =
            FileChannel.class
                .getMethod("map", FileChannel.MapMode.class, long.class, long.class, arena)
                .invoke(channel, FileChannel.MapMode.READ_WRITE, 0, 3, scope);
        type.getMethod("fill", byte.class).invoke(segment, (byte) 'x');
        for (String call : List.of("force", "load", "unload", "isLoaded")) {
          type.getMethod(call).invoke(segment);
        }
        System.out.println(
            "mapped " + type.getMethod("isMapped").invoke(segment) + " " + Files.readString(file));
      }
    }
  }

  @Test
  @EnabledForJreRange(minVersion = 24, disabledReason = "these options came with Java 24")
  void aSegmentIsMappedAlsoWithoutNativeAccess() throws Exception {

    assertThat(java(Segments.class, "--illegal-native-access=deny")).contains("mapped true xxx");
    assertThat(
            java(
                Segments.class,
                "--illegal-native-access=deny",
                "--sun-misc-unsafe-memory-access=deny"))
        .contains("load the Inodium agent");
  }

  /** Maps and drops ten times its heap, as a database that maps a new log for each commit does. */
  public static final class Remapping {
    public static void main(String[] arguments) throws IOException {
      Path file = Inodium.newFileSystem().getPath("file");
      MappedByteBuffer kept = map(file.resolveSibling("kept")).slice(1, 1);
      for (int i = 0; i < 640; i++) {
        Files.deleteIfExists(file);
        map(file).put(0, (byte) 'x');
      }
      kept.put(0, (byte) 'y');
      System.out.println(
          "found "
              + (char) Files.readAllBytes(file)[0]
              + (char) Files.readAllBytes(file.resolveSibling("kept"))[1]);
    }

    private static MappedByteBuffer map(Path file) throws IOException {
      try (FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE)) {
        return channel.map(FileChannel.MapMode.READ_WRITE, 0, 1 << 20);
      }
    }
  }

  @Test
  @EnabledForJreRange(maxVersion = 23, disabledReason = "later JDKs need the agent for this")
  void mappingsThatAreGarbageGiveTheirMemoryBack() throws Exception {
    assertThat(java(Remapping.class, "-Xmx64m", "-XX:+UseSerialGC")).contains("found xy");
  }

  private String java(Class<?> main, String... options) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path")));
    command.addAll(List.of(options));
    command.add(main.getName());
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(disk.resolve("output").toFile())
            .start();
    try {
      assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return Files.readString(disk.resolve("output"));
  }
}
