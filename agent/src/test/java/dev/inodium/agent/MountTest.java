package dev.inodium.agent;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.nio.Inodium;
import dev.inodium.testing.Needs;
import java.io.File;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.SyncFailedException;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.charset.Charset;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a comparison with real directories cannot show: the life of a mount, and its edge. */
class MountTest {
  @TempDir Path disk;

  private static List<String> names(Path directory) throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      return files.map(file -> directory.relativize(file).toString()).sorted().toList();
    }
  }

  @Test
  void aMountHidesADirectoryUntilItIsClosed() throws IOException {
    Files.writeString(disk.resolve("real"), "disk");
    RandomAccessFile left;
    try (Mount mount = Mount.at(disk)) {
      assertThat(disk).isEmptyDirectory();
      left = new RandomAccessFile(disk + "/real", "rw");
      left.writeBytes("memory");
      assertThat(mount.fileSystem().getPath(disk.toRealPath().toString(), "real"))
          .hasContent("memory");
    }

    assertThat(disk.resolve("real")).hasContent("disk");
    assertThatThrownBy(() -> left.write(1)).hasMessage("Stream Closed");
    left.close();
  }

  @Test
  void aWalkFromAboveEntersAMountThatIsNotOnDisk() throws IOException {
    Files.createFile(disk.resolve("beside"));
    try (Mount mount = Mount.at(disk.resolve("memory"))) {
      Files.createFile(mount.path().resolve("file"));

      assertThat(names(disk)).containsExactly("", "beside", "memory", "memory/file");
      assertThat(disk.toFile().list()).containsExactlyInAnyOrder("beside", "memory");
      assertThat(disk.resolve("memory/../beside")).exists();
      assertThat(new File(disk + "/memory/../beside").getCanonicalFile())
          .isEqualTo(disk.resolve("beside").toRealPath().toFile());
    }
    assertThat(names(disk)).containsExactly("", "beside");
  }

  @Test
  void theOpenDirectoryAboveAMountDoesNotReachWhatItHides() throws IOException {
    Path hidden = Files.createDirectory(disk.resolve("hidden"));
    Files.createFile(hidden.resolve("precious"));
    try (Mount unused = Mount.at(hidden);
        DirectoryStream<Path> stream = Files.newDirectoryStream(disk)) {
      Needs.that(stream instanceof SecureDirectoryStream, "secure directory streams");
      SecureDirectoryStream<Path> above = (SecureDirectoryStream<Path>) stream;

      assertThatThrownBy(() -> above.deleteFile(Path.of("hidden/precious")))
          .isInstanceOf(NoSuchFileException.class);
      try (DirectoryStream<Path> inside = above.newDirectoryStream(Path.of("hidden"))) {
        assertThat(inside).isEmpty();
      }
      above.deleteDirectory(Path.of("hidden"));
      assertThat(names(disk)).containsExactly("");
      assertThat(hidden.toFile().mkdir()).isTrue();
    }
    assertThat(hidden.resolve("precious")).exists();
  }

  @Test
  void linksLeadInAndOut() throws IOException {
    try (FileSystem files = Inodium.newFileSystem();
        Mount mount = Mount.fresh(files)) {
      Path inside = Files.writeString(mount.path().resolve("inside"), "memory");
      Path outside = Files.writeString(disk.resolve("outside"), "disk");
      Path out = Files.createSymbolicLink(mount.path().resolve("out"), outside);
      Path in = Files.createSymbolicLink(disk.resolve("in"), inside);
      Path within = Files.createSymbolicLink(mount.path().resolve("within"), inside);

      assertThat(List.of(Files.readString(out), Files.readString(in), Files.readString(within)))
          .containsExactly("disk", "memory", "memory");
      assertThat(List.of(Files.readSymbolicLink(out), Files.readSymbolicLink(within)))
          .containsExactly(outside, inside);
      assertThat(in.toRealPath()).isEqualTo(inside);
      assertThat(Files.readSymbolicLink(files.getPath("within"))).hasToString("/work/inside");
    }
  }

  @Test
  void dotsAfterALinkOnDiskLeadIn() throws IOException {
    Files.createSymbolicLink(disk.resolve("deep"), Files.createDirectories(disk.resolve("a/b")));
    Path hidden = Files.createDirectory(disk.resolve("hidden"));
    Path file = Files.writeString(hidden.resolve("file"), "on the disk");
    try (Mount unused = Mount.at(hidden)) {
      Path way = Files.writeString(disk.resolve("deep/../../hidden/file"), "memory");

      assertThat(file).hasContent("memory");
      assertThat(List.of(Files.size(way), way.toFile().length())).containsOnly(6L);
    }
  }

  @Test
  void aLoopAcrossTheEdgeIsALoop() throws IOException {
    Needs.linux("5.12");
    try (Mount mount = Mount.at(disk.resolve("memory"))) {
      Path in = Files.createSymbolicLink(disk.resolve("in"), Path.of("memory/out"));
      Path out = Files.createSymbolicLink(mount.path().resolve("out"), Path.of("../in"));

      for (Path link : List.of(in, out)) {
        assertThatThrownBy(() -> Files.size(link))
            .hasMessageStartingWith(link + ": Too many levels of symbolic links");
        assertThat(link.toFile().exists()).isFalse();
      }
    }
  }

  @Test
  void aLinkStillLeadsInUnderAnotherName() throws IOException {
    Path hidden = Files.createDirectories(disk.resolve("above/hidden"));
    try (Mount unused = Mount.at(hidden)) {
      Path link =
          Files.createSymbolicLink(
              Files.createDirectory(disk.resolve("first")).resolve("link"), hidden);
      List<Path> ways = new ArrayList<>();
      ways.add(Files.copy(link, disk.resolve("copied"), NOFOLLOW_LINKS));
      ways.add(
          Files.move(
              Files.createSymbolicLink(disk.resolve("new"), hidden), disk.resolve("current")));
      assertThat(disk.resolve("first").toFile().renameTo(disk.resolve("second").toFile())).isTrue();
      ways.add(disk.resolve("second/link"));
      ways.add(
          Files.createSymbolicLink(disk.resolve("to-parent"), hidden.getParent())
              .resolve("hidden"));
      ways.add(
          Files.createSymbolicLink(disk.resolve("to-second"), Path.of("second")).resolve("link"));

      for (Path way : ways) {
        Files.createFile(way.resolve("file"));
        Files.delete(hidden.resolve("file"));
      }
    }
  }

  @Test
  void anOpenDirectorySetsTimesAcrossTheEdgeAsWithinIt() throws IOException {
    Needs.linux("5.12");
    FileTime far = FileTime.from(Instant.parse("2300-01-01T00:00:00Z"));
    try (DirectoryStream<Path> open = Files.newDirectoryStream(disk);
        Mount mount = Mount.fresh()) {
      List<FileTime> kept = new ArrayList<>();
      for (Path directory : List.of(disk, mount.path())) {
        BasicFileAttributeView view =
            ((SecureDirectoryStream<Path>) open)
                .getFileAttributeView(
                    Files.createFile(directory.resolve("file")), BasicFileAttributeView.class);
        view.setTimes(far, far, null);
        kept.add(view.readAttributes().lastModifiedTime());
      }

      // A disk may not store so late a time.
      assertThat(kept.get(1)).isGreaterThanOrEqualTo(kept.get(0));
    }
  }

  @Test
  void anOpenDirectoryOnDiskDoesNotReachBeneathAMount() throws IOException {
    Path hidden = Files.createDirectory(disk.resolve("hidden"));
    Files.createFile(hidden.resolve("precious"));
    try (DirectoryStream<Path> stream =
            Files.newDirectoryStream(Files.createDirectory(disk.resolve("beside")));
        Mount unused = Mount.at(hidden)) {
      Needs.that(stream instanceof SecureDirectoryStream, "secure directory streams");
      SecureDirectoryStream<Path> beside = (SecureDirectoryStream<Path>) stream;
      for (Path way : List.of(hidden, Path.of("../hidden"))) {
        beside.newByteChannel(way.resolve("new"), Set.of(CREATE_NEW, WRITE)).close();
        beside.move(way.resolve("new"), beside, way.resolve("moved"));
        assertThat(
                beside
                    .getFileAttributeView(way.resolve("moved"), BasicFileAttributeView.class)
                    .readAttributes()
                    .size())
            .isZero();
        beside.deleteFile(way.resolve("moved"));
        assertThatThrownBy(() -> beside.deleteFile(way.resolve("precious")))
            .isInstanceOf(NoSuchFileException.class);
        try (DirectoryStream<Path> inside = beside.newDirectoryStream(way)) {
          assertThat(inside).isEmpty();
        }
      }
    }
  }

  @Test
  void writableMappingsShareMemoryHoweverTheyOverlap() throws IOException {
    try (Mount mount = Mount.fresh();
        FileChannel file =
            FileChannel.open(mount.path().resolve("file"), CREATE_NEW, READ, WRITE)) {
      file.write(ByteBuffer.wrap(new byte[] {7}));
      MappedByteBuffer small = file.map(FileChannel.MapMode.READ_WRITE, 10, 4096);
      small.put(1, (byte) 5);
      MappedByteBuffer large = file.map(FileChannel.MapMode.READ_WRITE, 0, 8192);
      large.put(10, (byte) 2);
      small.put(0, (byte) (small.get(0) - 1));
      small.force();

      assertThat(List.of(large.get(0), large.get(10), large.get(11)))
          .containsExactly((byte) 7, (byte) 1, (byte) 5);
      assertThat(Files.readAllBytes(mount.path().resolve("file")))
          .startsWith(7, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 5);
      assertThat(mount.path().toFile().getUsableSpace()).isGreaterThan(100L << 30);
    }
  }

  @Test
  void aSocketIsRefused() throws IOException {
    try (Mount mount = Mount.at(disk);
        ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      assertThatThrownBy(() -> server.bind(UnixDomainSocketAddress.of(mount.path().resolve("s"))))
          .isInstanceOf(SocketException.class)
          .hasMessageContaining("Inodium mount");
    }
  }

  @Test
  void everyMountIsADeviceOfItsOwn() throws IOException {
    try (Mount first = Mount.fresh();
        Mount second = Mount.fresh()) {
      assertThat(Files.getAttribute(first.path(), "unix:dev"))
          .isNotEqualTo(Files.getAttribute(second.path(), "unix:dev"));
    }
  }

  @Test
  void aMountThroughALinkCoversBothNames() throws IOException {
    Path real = Files.createDirectory(disk.resolve("real"));
    Path link = Files.createSymbolicLink(disk.resolve("link"), real);
    try (Mount mount = Mount.at(link.resolve("memory"))) {
      Files.writeString(mount.path().resolve("file"), "x");

      assertThat(real.resolve("memory/file")).hasContent("x");
    }
    assertThat(real).isEmptyDirectory();
  }

  @Test
  void aMountPointNeedNotBeAscii() throws IOException {
    String name =
        Charset.forName(System.getProperty("sun.jnu.encoding")).newEncoder().canEncode('\u00e9')
            ? "m\u00e9moire"
            : "memoire";
    try (Mount mount = Mount.at(disk.resolve(name))) {
      assertThat(new File(disk + "/" + name + "/" + name).createNewFile()).isTrue();

      assertThat(names(disk)).containsExactly("", name, name + "/" + name);
      assertThat(mount.path().toFile().list()).containsExactly(name);
    }
  }

  @Test
  void mountsNestAndFilesMoveBetweenThem() throws IOException {
    try (Mount outer = Mount.fresh();
        Mount inner = Mount.at(outer.path().resolve("inner"))) {
      Files.move(
          Files.writeString(outer.path().resolve("file"), "x"), inner.path().resolve("file"));

      assertThat(names(outer.path())).containsExactly("", "inner", "inner/file");
      assertThat(
              inner.path().resolve("file").toFile().renameTo(outer.path().resolve("file").toFile()))
          .isFalse();
    }
  }

  @Test
  void oneWatchServiceHearsTheDiskAndAMount() throws Exception {
    try (Mount mount = Mount.fresh();
        WatchService service = FileSystems.getDefault().newWatchService()) {
      WatchKey inMemory = mount.path().register(service, ENTRY_CREATE);
      WatchKey onDisk = disk.register(service, ENTRY_CREATE);
      assertThat(new File(mount.path() + "/new").mkdir()).isTrue();
      Files.createFile(disk.resolve("new"));

      assertThat(List.of(service.take(), service.take())).containsExactly(inMemory, onDisk);
      assertThat(inMemory.pollEvents().get(0).context()).isEqualTo(Path.of("new"));
      assertThat(inMemory.watchable()).isEqualTo(mount.path());
      service.close();
      assertThat(inMemory.isValid()).isFalse();
    }
  }

  @Test
  void classesAreCompiledAndLoadedInAMount() throws Exception {
    try (Mount mount = Mount.fresh()) {
      Path source =
          Files.writeString(
              mount.path().resolve("Answer.java"),
              "public class Answer { public static int value = 42; }");
      Path jar = mount.path().resolve("answer.jar");
      assertThat(
              java.util.spi.ToolProvider.findFirst("javac")
                  .orElseThrow()
                  .run(System.out, System.err, "-proc:none", "-cp", "", source.toString()))
          .isZero();
      assertThat(
              java.util.spi.ToolProvider.findFirst("jar")
                  .orElseThrow()
                  .run(
                      System.out,
                      System.err,
                      "cf",
                      jar.toString(),
                      "-C",
                      mount.path().toString(),
                      "Answer.class"))
          .isZero();

      for (Path place : List.of(mount.path(), jar)) {
        try (URLClassLoader loader = new URLClassLoader(new URL[] {place.toUri().toURL()})) {
          assertThat(loader.loadClass("Answer").getField("value").get(null)).isEqualTo(42);
        }
      }
    }
  }

  @Test
  void threadsHaveAMountEach() {
    IntStream.range(0, 200)
        .parallel()
        .forEach(
            number -> {
              try (Mount mount = Mount.fresh()) {
                Files.writeString(mount.path().resolve("same"), "" + number, CREATE_NEW);
                assertThat(mount.path().resolve("same")).hasContent("" + number);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  @Test
  void aChildProcessFailsInAFreshMount() throws Exception {
    Needs.programs("mkdir");
    try (Mount mount = Mount.fresh()) {
      File directory = mount.path().toFile();

      assertThat(new ProcessBuilder("mkdir", "-p", directory + "/new").start().waitFor())
          .isNotZero();
      for (ProcessBuilder refused :
          List.of(
              new ProcessBuilder("mkdir").directory(directory),
              new ProcessBuilder("mkdir").redirectError(new File(directory, "log")))) {
        assertThatThrownBy(refused::start)
            .isInstanceOf(IOException.class)
            .hasMessageContaining("a child process cannot see");
      }
    }
  }

  @Test
  void aChangeToAHiddenDirectoryFailsTheClose() throws Exception {
    Needs.programs("sh");
    Path file =
        Files.writeString(Files.createDirectory(disk.resolve("deep")).resolve("file"), "old");
    Mount mount = Mount.at(disk);
    assertThat(
            new ProcessBuilder("sh", "-c", "echo new >\"$0\"", file.toString()).start().waitFor())
        .isZero();

    assertThatThrownBy(mount::close)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("changed " + file.toRealPath());
    assertThat(file).hasContent("new");
    mount.close();
  }

  @Test
  void aBadPlaceIsRefusedWithItsReason() throws IOException {
    Path file = Files.createFile(disk.resolve("file"));

    assertThatThrownBy(() -> Mount.at(Path.of("/")))
        .hasMessageContaining("from which this JVM loads classes");
    assertThatThrownBy(() -> Mount.at(file)).hasMessageContaining("it is a file");
    assertThatThrownBy(() -> Mount.at(Inodium.newFileSystem().getPath("/work")))
        .hasMessageContaining("default file system");
    assertThatThrownBy(() -> Mount.fresh(FileSystems.getDefault()))
        .isInstanceOf(ProviderMismatchException.class);
    try (Mount mount = Mount.at(disk.resolve("taken"))) {
      assertThatThrownBy(() -> Mount.at(mount.path())).hasMessageContaining("mounted already");
      assertThatThrownBy(() -> Mount.at(disk)).hasMessageContaining("mounted already");
    }
  }

  @Test
  void theFilesBelongToTheUserOfTheJvm() throws IOException {
    try (Mount mount = Mount.fresh()) {
      assertThat(Files.getOwner(mount.path())).isEqualTo(Files.getOwner(disk));
    }
  }

  @Test
  void theApplicationGainsNoAccessToTheJdk() throws Exception {
    Mount.fresh().close();

    assertThat(MethodHandles.Lookup.class.getDeclaredField("IMPL_LOOKUP").trySetAccessible())
        .isFalse();
    assertThat(FileDescriptor.class.getDeclaredField("fd").trySetAccessible()).isFalse();
  }

  /** The natives that lose their code are rebuilt, and must do on disk what they did. */
  @Test
  void aRandomAccessFileOnDiskWorksAsBefore() throws IOException {
    Mount.fresh().close();
    RandomAccessFile file = new RandomAccessFile(disk.resolve("file").toFile(), "rw");
    file.write(new byte[10]);
    file.setLength(4);
    assertThat(List.of(file.length(), file.getFilePointer())).containsExactly(4L, 4L);
    file.setLength(20);
    assertThat(List.of(file.length(), file.getFilePointer())).containsExactly(20L, 4L);
    assertThatThrownBy(() -> file.setLength(-1)).isExactlyInstanceOf(IOException.class);
    file.getFD().sync();
    file.close();

    assertThatThrownBy(file::getFilePointer).hasMessage("Stream Closed");
    assertThatThrownBy(file::length).hasMessage("Stream Closed");
    assertThatThrownBy(file.getFD()::sync).isInstanceOf(SyncFailedException.class);
  }

  @Test
  void aSecondCopyOfTheAgentWorksBesideTheFirst() throws Exception {
    URL[] classPath = new URL[0];
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, 0)) {
      classPath =
          Stream.concat(Stream.of(classPath), Stream.of(new File(entry).toURI().toURL()))
              .toArray(URL[]::new);
    }
    // Its hooks stay in the JDK, so the loader is not closed.
    Class<?> other =
        new URLClassLoader(classPath, ClassLoader.getPlatformClassLoader())
            .loadClass(Mount.class.getName());
    try (Mount first = Mount.fresh();
        AutoCloseable second = (AutoCloseable) other.getMethod("fresh").invoke(null)) {
      for (Path directory :
          List.of(first.path(), (Path) other.getMethod("path").invoke(second), disk)) {
        try (RandomAccessFile file = new RandomAccessFile(directory + "/file", "rw")) {
          file.writeInt(1);
          assertThat(List.of(file.length(), file.getFilePointer())).containsOnly(4L);
        }
      }
    }
  }
}
