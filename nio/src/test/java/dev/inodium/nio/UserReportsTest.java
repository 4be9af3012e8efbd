package dev.inodium.nio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.inodium.kernel.Kernel;
import dev.inodium.testing.Needs;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Interceptor;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What users of other fake file systems have asked for. */
class UserReportsTest extends OnFreshFiles {
  private static void chmod(Path path, String mode) throws IOException {
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(mode));
  }

  @Test
  void modesAreEnforcedForAUserWhoCanBeSwitched() throws IOException {
    chmod(Files.writeString(file, "secret"), "rw-r-----");
    assertThatThrownBy(() -> Files.readString(Inodium.asUser(fs, 7, 7).getPath("file")))
        .isInstanceOf(AccessDeniedException.class);
    assertThat(Files.readString(Inodium.asUser(fs, 7, 7, 1000).getPath("file")))
        .isEqualTo("secret");
  }

  @Test
  void anOwnerCanChmodAReadOnlyFileAndRootPassesModeChecks() throws IOException {
    chmod(Files.createFile(file), "---------");
    Files.writeString(Inodium.asUser(fs, 0, 0).getPath("file"), "root");
    chmod(file, "r--------");
    assertThat(file).hasContent("root");
  }

  @Test
  void listingAndSearchingAreSeparateRights() throws IOException {
    Files.createFile(file);
    chmod(path("/work"), "--x------");
    assertThat(file).exists();
    assertThatThrownBy(() -> listing(fs.getPath("/work")))
        .isInstanceOf(AccessDeniedException.class);
    chmod(path("/work"), "r--------");
    assertThat(listing(path("/work"))).isEqualTo("/work/file");
    assertThatThrownBy(() -> Files.size(file)).isInstanceOf(AccessDeniedException.class);
  }

  @Test
  void aLinksTargetMayHaveDotsAndFilesCanBeCreatedThroughIt() throws IOException {
    Files.createDirectories(path("a/b"));
    Files.createSymbolicLink(path("link"), path("./a/../a/b/."));
    Files.createDirectories(path("link/c/d"));
    assertThat(Files.createFile(path("link/../f")).toRealPath()).isEqualTo(path("/work/a/f"));
    assertThat(path("a/b/c/d")).isDirectory();
  }

  @Test
  void anOverlappingLockInTheSameProcessThrows() throws IOException {
    open().lock(0, 10, true);
    assertThatThrownBy(() -> open().tryLock(9, 1, true))
        .isInstanceOf(OverlappingFileLockException.class);
  }

  @Test
  void aDirectoryCanBeOpenedAndForced() throws IOException {
    try (FileChannel directory = FileChannel.open(path("/work"), READ)) {
      assertThatCode(() -> directory.force(true)).doesNotThrowAnyException();
    }
  }

  @Test
  void mapWorks() throws IOException {
    open().map(FileChannel.MapMode.READ_WRITE, 0, 5).put(bytes("hello"));
    assertThat(file).hasContent("hello");
  }

  @Test
  void filesCanBeLarge() throws IOException {
    open().write(bytes("end"), 1L << 40);
    ByteBuffer read = ByteBuffer.allocate(9);
    assertThat(open().read(read, (1L << 40) - 1)).isEqualTo(4);
    assertThat(read.flip()).isEqualTo(bytes("\0end"));
    assertThat(Files.size(file)).isEqualTo((1L << 40) + 3);
  }

  @Test
  void exceptionsHaveTheJdksClassAndAnAtomicMoveReplaces() throws IOException {
    Files.move(Files.writeString(path("new"), "new"), Files.writeString(file, "old"), ATOMIC_MOVE);
    assertThat(file).hasContent("new");
    assertThatThrownBy(() -> Files.createFile(file.resolve("below")))
        .isExactlyInstanceOf(FileSystemException.class)
        .hasMessage("/work/file/below: Not a directory");
  }

  @Test
  void thePermissionSetIsMutable() throws IOException {
    Set<PosixFilePermission> permissions = Files.getPosixFilePermissions(Files.createFile(file));
    permissions.add(PosixFilePermission.OWNER_EXECUTE);
    assertThat(Files.isExecutable(file)).isFalse();
    assertThat(Files.isExecutable(Files.setPosixFilePermissions(file, permissions))).isTrue();
  }

  @Test
  void enotdirMapsAsInTheRunningJdk(@TempDir Path real) throws IOException {
    Needs.linux();
    Path below = Files.createFile(real.resolve("file")).resolve("below");
    Files.createFile(file);
    assertThatThrownBy(() -> Files.size(file.resolve("below")))
        .isExactlyInstanceOf(
            catchThrowableOfType(IOException.class, () -> Files.size(below)).getClass());
  }

  @Test
  void eventsArriveAtOnceUnderAFrozenClock() throws IOException {
    FileSystem frozen = Inodium.newFileSystem(Kernel.create());
    Path same = Files.writeString(frozen.getPath("f"), "a");
    WatchService watcher = frozen.newWatchService();
    frozen.getPath("").register(watcher, ENTRY_MODIFY);
    Files.writeString(same, "b");
    assertThat(watcher.poll().pollEvents())
        .extracting(event -> event.context().toString())
        .containsExactly("f");
  }

  @Test
  void deletingAWatchedDirectoryWakesTheWatcherAndInvalidatesTheKey() throws Exception {
    WatchService watcher = fs.newWatchService();
    WatchKey key = Files.createDirectory(file).register(watcher, ENTRY_CREATE);
    Waiting<WatchKey> taking = waiting(watcher::take);
    Files.delete(file);
    assertThat(taking.result()).isSameAs(key);
    assertThat(key.reset()).isFalse();
  }

  @Test
  void chosenPathsThrow() {
    Interceptor brokenDisk =
        (process, call) ->
            call.paths().contains(PathName.of("/work/bad"))
                ? new Result.Failure(Errno.EIO, "injected")
                : call.invoke(process);
    FileSystem fs = Inodium.newFileSystem(Kernel.builder().intercept(brokenDisk).build());

    IOException failure =
        assertThrows(IOException.class, () -> Files.createFile(fs.getPath("/work/bad")));
    assertEquals("/work/bad: Input/output error", failure.getMessage());
  }

  @Test
  void theDiskCanBeFullWhichTearsAWrite() throws IOException {
    Path small =
        Inodium.newFileSystem(
                Kernel.builder()
                    .config(SystemConfig.DEFAULT.withRoot(MountOptions.DEFAULT.withSize(4096)))
                    .build())
            .getPath("f");
    assertThatThrownBy(() -> Files.write(small, new byte[5000]))
        .isExactlyInstanceOf(IOException.class)
        .hasMessage("No space left on device");
    assertThat(small).hasSize(4096);
    assertThat(Files.getFileStore(small).getUsableSpace()).isZero();
  }

  @Test
  void listingsAreShuffledOnlyOnRequest() throws IOException {
    assertThat(listing(fs)).isEqualTo("hgfedcba");
    assertThat(listing(Inodium.newFileSystem(Kernel.builder().shuffledListings(true).build())))
        .hasSize(8)
        .isNotIn("hgfedcba", "abcdefgh");
  }

  private static String listing(FileSystem fs) throws IOException {
    for (String name : "abcdefgh".split("", 0)) {
      Files.createFile(fs.getPath(name));
    }
    return listing(fs.getPath(""));
  }

  private static String listing(Path directory) throws IOException {
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.map(Path::toString).collect(Collectors.joining());
    }
  }

  @Test
  void theTreeCanBeDumped() throws IOException {
    Files.createFile(file);
    assertThat(Inodium.kernelOf(fs).dump())
        .extracting(entry -> entry.path().toString())
        .containsExactly("/", "/tmp", "/work", "/work/file");
  }

  @Test
  void pathsConvertToUrlsThatAClassLoaderCanUse() throws IOException {
    Path directory = Files.createDirectory(path("class path"));
    Files.writeString(directory.resolve("é #.txt"), "resource");
    for (URL url : List.of(directory.toUri().toURL(), Inodium.toUrl(directory))) {
      try (URLClassLoader loader = new URLClassLoader(new URL[] {url}, null)) {
        assertThat(loader.getResourceAsStream("é #.txt")).hasContent("resource");
        assertThat(loader.getResource("é #.txt").openConnection().getContentLength()).isEqualTo(8);
        assertThat(loader.getResource("é #.txt").openConnection().getHeaderField("Content-Length"))
            .isEqualTo("8");
        assertThat(loader.getResource("missing")).isNull();
      }
      assertThat(url.openStream()).hasBinaryContent("é #.txt\n".getBytes(UTF_8));
    }
  }

  @Test
  void creationWorksFromAnyClassLoader() throws Exception {
    URL[] code =
        Stream.of(Inodium.class, Kernel.class, UnixProcess.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (URLClassLoader loader = new URLClassLoader(code, ClassLoader.getPlatformClassLoader())) {
      Class<?> entry = loader.loadClass(Inodium.class.getName());
      Path isolated =
          Files.writeString(
              ((FileSystem) entry.getMethod("newFileSystem").invoke(null)).getPath("f"), "apart");
      assertThat(entry).isNotSameAs(Inodium.class);
      assertThat(((URL) entry.getMethod("toUrl", Path.class).invoke(null, isolated)).openStream())
          .hasContent("apart");
    }
  }
}
