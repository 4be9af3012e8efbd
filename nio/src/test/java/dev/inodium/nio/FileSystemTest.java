package dev.inodium.nio;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.ClosedFileSystemException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemAlreadyExistsException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.attribute.UserPrincipalNotFoundException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FileSystemTest extends OnFreshFiles {
  @Test
  void oneLineMakesAFileSystem() throws IOException {
    try (FileSystem fs = Inodium.newFileSystem()) {
      Path notes = Files.writeString(fs.getPath("notes.txt"), "hello");
      assertEquals("/work/notes.txt", notes.toRealPath().toString());

      FileSystem guest = Inodium.asUser(fs, 1001, 1001);
      assertThrows(AccessDeniedException.class, () -> Files.delete(guest.getPath("notes.txt")));

      UnixProcess process = Inodium.processOf(fs);
      assertEquals(Mode.of(0644), process.stat("notes.txt").mode());
    }
  }

  @Test
  void theUserOwnsTheRootAndTmpIsSticky() throws IOException {
    assertThat(Files.getOwner(Files.createDirectory(path("/etc")))).hasToString("user");
    assertThat(Files.readAttributes(path("/tmp"), "unix:mode,uid"))
        .isEqualTo(Map.of("mode", 041777, "uid", 0));
    assertThat(Files.getLastModifiedTime(path("/etc")).toInstant())
        .isBetween(Instant.now().minusSeconds(60), Instant.now());
  }

  @Test
  void aKernelOfTheUsersIsSetUp() throws IOException {
    Kernel kernel = Kernel.builder().config(SystemConfig.DEFAULT.withStandardLayout(true)).build();
    FileSystem fs = Inodium.newFileSystem(kernel);

    assertThat(Files.readString(Files.writeString(fs.getPath("/dev/null"), "gone"))).isEmpty();
    assertThat(Files.getLastModifiedTime(fs.getPath("/work"))).hasToString("2025-01-01T00:00:00Z");
    assertThat(fs.getFileStores())
        .extracting(FileStore::toString)
        .containsExactly("/ (inodium)", "/dev (inodium)");
  }

  @Test
  void namesComeFromThePasswordFileIfThereIsOne() throws IOException {
    Files.createDirectory(path("/etc"));
    Files.writeString(
        path("/etc/passwd"), "\ufeffada:x:1000:1000::/:/bin/sh\r\nbroken\r\nbob:x:7:7::/:\r\n");
    UserPrincipalLookupService names = fs.getUserPrincipalLookupService();

    assertThat(Files.getOwner(path("/work")))
        .hasToString("ada")
        .isEqualTo(names.lookupPrincipalByName("1000"));
    assertThat(names.lookupPrincipalByName("bob")).isEqualTo(names.lookupPrincipalByName("7"));
    assertThat(Files.getOwner(path("/tmp"))).hasToString("0");
    assertThatThrownBy(() -> names.lookupPrincipalByName("user"))
        .isInstanceOf(UserPrincipalNotFoundException.class);
  }

  @Test
  void aUriCreatesAndFindsAFileSystemUntilItIsClosed() throws IOException {
    URI uri = URI.create("inodium://my_name");
    try (FileSystem named = FileSystems.newFileSystem(uri, Map.of())) {
      assertThat(FileSystems.getFileSystem(uri)).isSameAs(named);
      assertThat(named.getPath("").toUri()).hasToString("inodium://my_name/work/");
      assertThat(Path.of(URI.create("inodium://my_name/a%20b//c/")))
          .isEqualTo(named.getPath("/a b/c"));
      assertThatThrownBy(() -> FileSystems.newFileSystem(uri, Map.of()))
          .isInstanceOf(FileSystemAlreadyExistsException.class);
    }
    assertThatThrownBy(() -> FileSystems.getFileSystem(uri))
        .isInstanceOf(FileSystemNotFoundException.class);
    try (FileSystem again = FileSystems.newFileSystem(uri, Map.of("process", process))) {
      assertThat(Inodium.processOf(again)).isSameAs(process);
    }
  }

  @Test
  void aBadUriOrEnvironmentIsExplained() {
    assertThatThrownBy(() -> FileSystems.newFileSystem(URI.create("inodium:///"), Map.of()))
        .hasMessageContaining("expected inodium://name");
    assertThatThrownBy(() -> FileSystems.newFileSystem(URI.create("inodium://x/y"), Map.of()))
        .hasMessageContaining("has no path");
    assertThatThrownBy(
            () -> FileSystems.newFileSystem(URI.create("inodium://x"), Map.of("size", 1)))
        .hasMessageContaining("size=1");
    assertThatThrownBy(() -> Inodium.processOf(FileSystems.getDefault()))
        .isInstanceOf(ProviderMismatchException.class);
  }

  @Test
  void aNameThatIsNotTextSurvivesListingAndUris() throws IOException {
    process.mkdir(PathName.of(Bytes.copyOf(new byte[] {'a', -1})), Mode.of(0755));
    try (Stream<Path> entries = Files.list(path("/work"))) {
      URI uri = entries.findFirst().orElseThrow().toUri();
      assertThat(uri.getRawPath()).isEqualTo("/work/a%FF/");
      assertThat(Path.of(uri)).isDirectory();
    }
  }

  @Test
  void nothingKeepsAnUnclosedFileSystemAlive() throws Exception {
    WeakReference<Kernel> kernel = useAndForget();
    while (kernel.get() != null) {
      System.gc();
      Thread.sleep(10);
    }
    assertThatThrownBy(() -> FileSystems.getFileSystem(URI.create("inodium://forgotten")))
        .isInstanceOf(FileSystemNotFoundException.class);
  }

  private static WeakReference<Kernel> useAndForget() throws IOException {
    FileSystem forgotten = FileSystems.newFileSystem(URI.create("inodium://forgotten"), Map.of());
    FileChannel.open(forgotten.getPath("f"), CREATE, READ, WRITE)
        .map(FileChannel.MapMode.READ_WRITE, 0, 10);
    forgotten.getPath("/").register(forgotten.newWatchService(), ENTRY_CREATE);
    return new WeakReference<>(Inodium.kernelOf(forgotten));
  }

  @Test
  @SuppressWarnings("StreamResourceLeak")
  void closingClosesWhatIsOpenAndEndsTheProcess() throws IOException {
    FileChannel channel = open();
    DirectoryStream<Path> stream = Files.newDirectoryStream(path("/"));
    WatchService watcher = fs.newWatchService();
    FileChannel other = openInOtherProcess();
    channel.lock();

    fs.close();

    assertThat(channel.isOpen()).isFalse();
    assertThatThrownBy(stream::iterator).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(watcher::poll).isInstanceOf(ClosedWatchServiceException.class);
    assertThatThrownBy(() -> Files.size(file)).isInstanceOf(ClosedFileSystemException.class);
    assertThatThrownBy(process::getcwd).hasMessageContaining("ESRCH");
    assertThat(other.tryLock()).isNotNull();
  }

  @Test
  void closingAViewLeavesItsProcessAndItsOwnDescriptors() throws IOException {
    int fd = process.creat("file", 0644);
    try (FileSystem view = Inodium.viewOf(process)) {
      Files.newInputStream(view.getPath("file"));
    }
    assertThat(process.dup(fd)).isEqualTo(fd + 1);
  }

  @Test
  void twoKernelsAreTwoDevices() throws IOException {
    Path there = Inodium.newFileSystem().getPath("/work/file");
    Files.writeString(file, "here");
    Files.writeString(there, "there");

    assertThat(there).isNotEqualTo(file);
    assertThat(Files.isSameFile(file, there)).isFalse();
    assertThat(Files.isSameFile(file, Inodium.asUser(fs, 0, 0).getPath("file"))).isTrue();
    assertThatThrownBy(() -> Files.move(file, there, ATOMIC_MOVE))
        .isInstanceOf(AtomicMoveNotSupportedException.class);
    assertThatThrownBy(() -> Files.createLink(path("link"), there))
        .hasMessageEndingWith("Invalid cross-device link");
    assertThat(Files.move(file, there, REPLACE_EXISTING)).hasContent("here");
    assertThat(file).doesNotExist();
  }

  @Test
  void aPipeMovesAcrossMountsAsAPipe() throws IOException {
    root().mount("/tmp", MountOptions.DEFAULT);
    root().chmod("/tmp", 01777);
    process.mkfifo("file", 0640);
    Files.move(file, path("/tmp/pipe"));
    assertThat(Files.getAttribute(path("/tmp/pipe"), "unix:mode")).isEqualTo(010640);
  }

  @Test
  void thousandsOfFilesCanBeOpenAndListed() throws IOException {
    for (int i = 0; i < 3000; i++) {
      Files.newOutputStream(path("f" + i));
    }
    try (Stream<Path> entries = Files.list(path(""))) {
      assertThat(entries.distinct().count()).isEqualTo(3000);
    }
  }

  @Test
  void aMissingFileIsTheJdksOwnExceptionHoweverItIsMade() {
    Throwable miss = catchThrowable(() -> fs.provider().checkAccess(path("/nothing")));
    assertThat(miss)
        .isExactlyInstanceOf(NoSuchFileException.class)
        .hasMessage("/nothing")
        .hasNoCause();
    assertThat(miss.getStackTrace().length == 0).isEqualTo(Runtime.version().feature() < 20);

    IOException other = new IOException();
    miss.initCause(other).addSuppressed(other);
    assertThat(miss).hasCause(other).hasSuppressedException(other);
    assertThat(miss.fillInStackTrace().getStackTrace()).isNotEmpty();
  }

  @Test
  void closingClosesEveryChannelHoweverManyThereAre() throws IOException {
    List<FileChannel> channels = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      channels.add(open());
      if (i % 3 == 0) {
        channels.get(i / 2).close();
      }
    }
    assertThat(channels).filteredOn(FileChannel::isOpen).hasSize(200);
    fs.close();
    assertThat(channels).noneMatch(FileChannel::isOpen);
  }
}
