package dev.inodium.nio;

import static dev.inodium.vfs.Errno.EINTR;
import static dev.inodium.vfs.Errno.EIO;
import static dev.inodium.vfs.Errno.ENOSPC;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_SYNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DSYNC;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The calls that the provider makes, and what it does when they go wrong. */
@Timeout(60)
class CallsTest {
  private final List<Call> calls = new ArrayList<>();
  private Interceptor fault = (process, call) -> call.invoke(process);
  private final FileSystem fs =
      Inodium.newFileSystem(
          Kernel.builder()
              .intercept(
                  (process, call) -> {
                    calls.add(call);
                    return fault.intercept(process, call);
                  })
              .build());
  private final Path file = fs.getPath("f");

  @BeforeEach
  void forgetTheSetUp() {
    calls.clear();
  }

  private void fail(String name, Errno errno) {
    fault =
        (process, call) ->
            call.name().equals(name) ? new Result.Failure(errno, "") : call.invoke(process);
  }

  @Test
  void savingAFileMakesNoSpareCall() throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE_NEW, WRITE)) {
      channel.write(OnFreshFiles.bytes("x"));
      channel.force(false);
      channel.force(true);
    }
    Files.move(file, fs.getPath("g"), ATOMIC_MOVE);
    assertThat(calls)
        .extracting(Call::toString)
        .containsExactly(
            "open(\"f\", O_WRONLY|O_CREAT|O_EXCL, 0666)",
            "write(3, \"x\")",
            "fdatasync(3)",
            "fsync(3)",
            "close(3)",
            "rename(\"f\", \"g\")");
  }

  @Test
  void syncOptionsAreFlagsOfOpen() throws IOException {
    Files.newOutputStream(file, CREATE, SYNC);
    Files.newOutputStream(file, DSYNC);
    assertThat(calls)
        .extracting(call -> call.argument(1, OpenFlags.class))
        .containsExactly(O_WRONLY.or(O_CREAT).or(O_SYNC), O_WRONLY.or(O_DSYNC));
  }

  @Test
  void storesReachTheKernelAsWritesBeforeTheSync() throws IOException {
    FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE);
    channel.map(FileChannel.MapMode.READ_WRITE, 0, 1000).put(3, (byte) 'a').put(900, (byte) 'b');
    calls.clear();
    channel.force(true);
    assertThat(calls)
        .extracting(Call::toString)
        .containsExactly("fstat(4)", "pwrite(4, \"a\", 3)", "pwrite(4, \"b\", 900)", "fsync(3)");
  }

  @Test
  void aStoreThatCouldNotBeWrittenIsTriedAgain() throws IOException {
    FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE);
    channel.map(FileChannel.MapMode.READ_WRITE, 0, 1).put((byte) 'a');
    fail("pwrite", EIO);
    assertThatThrownBy(() -> channel.force(true)).hasMessage("Input/output error");
    fail("nothing", EIO);
    assertThat(file).hasContent("a");
  }

  @Test
  void shortReadsAndWritesAreSeenOnlyByChannels() throws IOException {
    fault =
        (process, call) ->
            (switch (call.name()) {
                  case "write" -> call.withArgument(1, call.argument(1, Bytes.class).slice(0, 1));
                  case "read" -> call.withArgument(1, 1);
                  default -> call;
                })
                .invoke(process);
    assertThat(Files.readString(Files.copy(Files.writeString(file, "whole"), fs.getPath("copy"))))
        .isEqualTo("whole");
    assertThat(FileChannel.open(file, WRITE).write(OnFreshFiles.bytes("torn"))).isEqualTo(1);
    assertThat(file).hasContent("thole");
  }

  @Test
  void eintrIsRetriedWhereTheJdkRetries() throws IOException {
    fault =
        (process, call) ->
            calls.size() % 2 == 1 && !call.name().equals("close")
                ? new Result.Failure(EINTR, "")
                : call.invoke(process);
    Files.setPosixFilePermissions(
        Files.writeString(file, "text"), Set.of(PosixFilePermission.OWNER_READ));
    assertThat(Files.readString(file)).isEqualTo("text");
    assertThat(List.of(Files.exists(file), Files.exists(file), Files.isRegularFile(file)))
        .containsOnly(true);
    fail("mkdir", EINTR);
    assertThatThrownBy(() -> Files.createDirectory(fs.getPath("d")))
        .hasMessage("d: Interrupted system call");
  }

  @ParameterizedTest
  @ValueSource(strings = {"write", "fsync", "close"})
  void aFailureOnADescriptorIsAPlainException(String name) {
    fail(name, EIO);
    assertThatThrownBy(
            () -> {
              try (FileChannel channel = FileChannel.open(file, CREATE, WRITE)) {
                channel.write(OnFreshFiles.bytes("x"));
                channel.force(true);
              }
            })
        .isExactlyInstanceOf(IOException.class)
        .hasMessage("Input/output error");
  }

  @Test
  void aFailedCopyLeavesNoTargetAndNoDescriptor() throws IOException {
    Files.writeString(file, "text");
    fail("write", ENOSPC);
    assertThatThrownBy(() -> Files.copy(file, fs.getPath("g")))
        .isExactlyInstanceOf(FileSystemException.class)
        .hasMessage("f -> g: No space left on device");
    assertThat(fs.getPath("g")).doesNotExist();
    assertThat(List.of(Inodium.processOf(fs).dup(0), Inodium.processOf(fs).dup(0)))
        .containsExactly(3, 4);
  }

  @Test
  void aFailedListingNamesItsDirectory() throws IOException {
    fail("getdents", EIO);
    try (Stream<Path> entries = Files.list(fs.getPath("/work"))) {
      assertThatThrownBy(entries::count)
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageEndingWith("/work: Input/output error");
    }
  }

  @Test
  void aThreadParkedInACallHoldsUpNobodyAndKeepsItsDescriptor() throws Exception {
    FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE);
    Semaphore go = new Semaphore(0);
    fault =
        (process, call) -> {
          if (call.name().equals("write")) {
            go.acquireUninterruptibly();
          }
          return call.invoke(process);
        };
    OnFreshFiles.Waiting<Integer> parked =
        OnFreshFiles.waiting(() -> channel.write(OnFreshFiles.bytes("late")));
    channel.truncate(0).close();
    Files.newOutputStream(fs.getPath("next"));
    go.release();
    assertThat(parked.result()).isEqualTo(4);
    assertThat(fs.getPath("next")).isEmptyFile();
  }

  @Test
  void directIoNeedsWholeBlocks() throws Exception {
    OpenOption direct =
        (OpenOption)
            Class.forName("com.sun.nio.file.ExtendedOpenOption").getField("DIRECT").get(null);
    FileChannel channel = FileChannel.open(file, CREATE, WRITE, direct);
    assertThat(channel.write(ByteBuffer.allocate(4096))).isEqualTo(4096);
    assertThatThrownBy(() -> channel.write(ByteBuffer.allocate(5)))
        .hasMessage("Number of remaining bytes (5) is not a multiple of the block size (4096)");
  }
}
