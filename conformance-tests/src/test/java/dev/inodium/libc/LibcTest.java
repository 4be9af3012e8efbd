package dev.inodium.libc;

import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Resource.RLIMIT_FSIZE;
import static dev.inodium.vfs.Resource.RLIMIT_NOFILE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.conformance.Hosts;
import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.Whence;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/**
 * What the comparison with glibc does not reach: terminals, processes, names, accounts and
 * mistakes.
 */
class LibcTest {
  private final Kernel kernel =
      Kernel.builder().config(SystemConfig.DEFAULT.withStandardLayout(true)).build();
  private final UnixProcess process = kernel.init();
  private final Libc libc = Libc.of(process);

  private static String contents(UnixProcess reader, String path) throws ErrnoException {
    int fd = reader.open(path, O_RDONLY);
    String text = reader.read(fd, 1000).text();
    reader.close(fd);
    return text;
  }

  @Test
  void theOtherNamesOfByteAndPositionCallsReachPastFourGibibytes() throws ErrnoException {
    FileStream stream = libc.fopen("/f", "w+");
    libc.fseeko(stream, 1L << 33, Whence.SEEK_SET);
    assertThat(libc.putc(0x141, stream)).isEqualTo('A');
    libc.fseeko(stream, -1, Whence.SEEK_END);
    assertThat(libc.ftello(stream)).isEqualTo(1L << 33);
    assertThat(List.of(libc.getc(stream), libc.getc(stream))).containsExactly(0x41, -1);
  }

  @Test
  void forkDoublesWhatIsStillBuffered() throws ErrnoException {
    Libc parent = Libc.of(Kernel.create().init().fork());
    parent.freopen("/out", "w", parent.stdout());
    parent.printf("%s %d\n", "hello", 42);
    Libc child = parent.fork();
    child.exit();
    parent.exit();
    assertThat(contents(parent.process().system().init(), "/out"))
        .isEqualTo("hello 42\nhello 42\n");
  }

  @Test
  void theDoubledOutputAppearsOnTheRealKernelToo() throws Throwable {
    Hosts.orSkip(
        () -> {
          try (UnixSystem system = Hosts.get().boot(SystemConfig.SCRIPT)) {
            Libc parent = Libc.of(system.init().fork());
            FileStream file = parent.fopen("/out", "w");
            parent.fputs("twice\n", file);
            parent.fork().exit();
            parent.fork()._exit();
            parent.exit();
            assertThat(contents(system.init(), "/out")).isEqualTo("twice\ntwice\n");
          }
        });
  }

  @Test
  void aTerminalGetsWholeLinesAndThePromptBeforeARead() throws ErrnoException {
    int tty = process.open("/dev/tty", O_RDWR);
    process.dup2(tty, 0);
    process.dup2(tty, 1);
    libc.printf("age");
    libc.putchar('?');
    assertThat(kernel.takeTerminalOutput()).isEqualTo(Bytes.EMPTY);
    kernel.typeAtTerminal(Bytes.of("42 ann\n"));
    Scanned answer = libc.scanf("%d %s");
    assertThat(kernel.takeTerminalOutput().text()).isEqualTo("age?");
    assertThat(List.of(answer.count(), answer.getInt(0), answer.getString(1), libc.getchar()))
        .containsExactly(2, 42, "ann", 10);
    libc.puts("line");
    libc.printf("rest");
    assertThat(kernel.takeTerminalOutput().text()).isEqualTo("line\n");
  }

  @Test
  void perrorWritesAtOnce() throws ErrnoException {
    process.dup2(process.creat("/err", 0644), 2);
    assertThatThrownBy(() -> libc.fopen("/etc/passwd", "wx")).hasMessageContaining("EEXIST");
    libc.perror("fopen");
    libc.dprintf(2, "%2$s %1$03d", 7, "agent");
    assertThat(contents(process, "/err")).isEqualTo("fopen: File exists\nagent 007");
  }

  @Test
  void aFullDiskShowsOnlyWhenTheBufferIsWritten() throws ErrnoException {
    FileStream full = libc.fopen("/dev/full", "w");
    libc.fputs("lost", full);
    assertThatThrownBy(() -> libc.fclose(full)).hasMessageContaining("ENOSPC");
    assertThatThrownBy(() -> libc.fgetc(full))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("/dev/full");
    assertThat(process.dup(0)).isEqualTo(3);
  }

  @Test
  void itemsAreCountedWhole() throws ErrnoException {
    FileStream file = libc.tmpfile();
    libc.setbuf(file, false);
    assertThat(libc.fwrite(new byte[] {1, 2, 3, 4, 5}, 1, 5, file)).isEqualTo(5);
    assertThat(process.fstat(libc.fileno(file)))
        .extracting(Stat::size, Stat::nlink)
        .containsExactly(5L, 0);
    libc.rewind(file);
    assertThat(libc.fread(new byte[8], 2, 4, file)).isEqualTo(2);
  }

  @Test
  void aWideStreamRefusesBytes() throws ErrnoException {
    assertThat(libc.fwide(libc.stdout(), 5)).isEqualTo(1);
    assertThatThrownBy(() -> libc.puts("x")).hasMessageContaining("wide");
  }

  @Test
  void snprintfCutsAndCountsBytes() {
    byte[] room = new byte[3];
    AtomicInteger soFar = new AtomicInteger();
    assertThat(libc.snprintf(room, "%4s%n!", "é", soFar)).isEqualTo(5);
    assertThat(room).containsExactly(' ', ' ', 0);
    assertThat(soFar).hasValue(4);
  }

  @Test
  void aFormatThatDoesNotFitSaysWhy() {
    assertThatThrownBy(() -> libc.printf("%d", "x"))
        .isInstanceOf(FormatException.class)
        .hasMessage("format \"%d\": %d needs an int, but its argument is of type String");
    assertThatThrownBy(() -> libc.printf("%d", 1L)).hasMessageContaining("modifier l");
    assertThatThrownBy(() -> libc.printf("%f", 1)).hasMessageContaining("needs a double");
    assertThatThrownBy(() -> libc.printf("%d %d", 1)).hasMessageContaining("needs argument 2");
    assertThatThrownBy(() -> libc.printf("%d", 1, 2))
        .hasMessageContaining("no conversion uses argument 2");
    assertThatThrownBy(() -> libc.printf("100%")).hasMessageContaining("%%");
    assertThatThrownBy(() -> libc.printf("%y", 1)).hasMessageContaining("no conversion of C");
    assertThatThrownBy(() -> libc.printf("%99999999999d", 1)).hasMessageContaining("limit");
    assertThatThrownBy(() -> libc.sscanf("a", "%[a")).hasMessageContaining("no closing ]");
    assertThatThrownBy(() -> libc.sscanf("a", "%s").getInt(0)).hasMessageContaining("not an int");
    assertThatThrownBy(() -> libc.sscanf("a", "%d").getInt(0))
        .hasMessageContaining("check count()");
  }

  @Test
  void theSeedDecidesTemporaryNames() throws ErrnoException {
    String first = Libc.of(process, 1).tmpnam();
    assertThat(first)
        .matches("/tmp/file\\w{6}")
        .isEqualTo(Libc.of(process, 1).tmpnam())
        .isNotEqualTo(Libc.of(process, 2).tmpnam());
    TempFile file = Libc.of(process, 1).mkstemp("/tmp/fileXXXXXX");
    assertThat(file.path()).isEqualTo(first);
    assertThat(process.fstat(file.fd()).mode()).isEqualTo(Mode.of(0600));
    String second = Libc.of(process, 1).mkdtemp("/tmp/fileXXXXXX");
    assertThat(process.stat(second).mode()).isEqualTo(Mode.of(0700));
    assertThatThrownBy(() -> libc.mkstemp("/tmp/XXX")).hasMessageContaining("EINVAL");
    assertThat(libc.tmpnam())
        .isNotEqualTo(
            Libc.of(
                    Kernel.builder()
                        .config(SystemConfig.DEFAULT.withStandardLayout(true))
                        .seed(9)
                        .build()
                        .init())
                .tmpnam());
  }

  @Test
  void accountsComeFromTheTree() throws ErrnoException {
    process.write(
        process.open("/etc/group", O_WRONLY.or(O_APPEND)),
        "broken\n#old:x:7:\nstaff:x:50:ann,user\r\n");
    assertThat(libc.getpwnam("user"))
        .contains(new Passwd("user", "x", 1000, 1000, "user", "/tmp", "/bin/sh"));
    assertThat(libc.getpwuid(65534).map(Passwd::name)).contains("nobody");
    assertThat(libc.getgrgid(50)).contains(new Group("staff", "x", 50, List.of("ann", "user")));
    assertThat(libc.getgrgid(7)).isEmpty();
    assertThat(libc.getgrouplist("user", 1000)).containsExactly(1000, 50);
    assertThat(Libc.of(Kernel.create().init()).getpwuid(0)).isEmpty();
  }

  @Test
  void timesLimitsAndDirectoryDescriptors() throws ErrnoException {
    libc.utimes("/tmp", Instant.ofEpochSecond(1, 2999), Instant.ofEpochSecond(3));
    assertThat(process.stat("/tmp").atime()).isEqualTo(new Timespec(1, 2000));
    libc.utime("/tmp", 5, 6);
    assertThat(process.stat("/tmp").mtime()).isEqualTo(new Timespec(6, 0));
    libc.utime("/tmp");
    assertThat(process.stat("/tmp").mtime().toInstant()).isEqualTo(kernel.now());
    process.setrlimit(RLIMIT_NOFILE, 77);
    assertThat(libc.getdtablesize()).isEqualTo(77);
    assertThatThrownBy(() -> libc.fdopendir(0)).hasMessageContaining("ENOTDIR");
    assertThat(libc.readdir(libc.fdopendir(process.open("/tmp", O_RDONLY))).map(DirEntry::name))
        .contains(Bytes.of("."));
  }

  @Test
  void freopenWithoutAPathNeverOpensAnotherFileOfTheSameName() throws ErrnoException {
    FileStream stream = libc.fopen("/f", "w+");
    libc.fputs("mine", stream);
    process.rename("/f", "/moved");
    process.close(process.creat("/f", 0644));
    libc.freopenSameFile("r", stream);
    assertThat(libc.fread(10, stream).text()).isEqualTo("mine");
  }

  @Test
  void freopenWithoutAPathRefusesWhatANamelessDescriptorDoesNotAllow() throws ErrnoException {
    FileStream stream = libc.fopen("/f", "w");
    int fd = libc.fileno(stream);
    process.unlink("/f");
    assertThatThrownBy(() -> libc.freopenSameFile("r", stream))
        .hasMessageContaining("EBADF")
        .hasMessageContaining("does not allow mode r");
    assertThat(process.creat("/g", 0644)).isEqualTo(fd);
  }

  @Test
  void scannedValuesComeInJavasTypes() {
    Scanned scanned = libc.sscanf("1.5 0.1 né€x", "%f %lf %3ls%c");
    assertThat(scanned.getDouble(0)).isEqualTo(1.5);
    assertThat(scanned.getDouble(1)).isEqualTo(0.1);
    assertThat(scanned.getString(2)).isEqualTo("né€");
    assertThat(scanned.getString(3)).isEqualTo("x");
  }

  @Test
  void anUnsignedIntKeepsItsBitsAsAnIntAndItsValueAsALong() {
    Scanned scanned = libc.sscanf("ffffffff", "%x");
    assertThat(scanned.getInt(0)).isEqualTo(-1);
    assertThat(scanned.getLong(0)).isEqualTo(4_294_967_295L);
  }

  @Test
  void fwriteThrowsOnlyIfNothingWasTaken() throws ErrnoException {
    process.setrlimit(RLIMIT_FSIZE, 3);
    FileStream file = libc.fopen("/f", "w");
    libc.setbuf(file, false);
    assertThat(libc.fwrite(Bytes.of("12345"), file)).isEqualTo(3);
    assertThatThrownBy(() -> libc.fwrite(Bytes.of("45"), file)).hasMessageContaining("EFBIG");
  }

  @Test
  void aWideSetStopsAtBytesThatAreNoCharacter() {
    Scanned scanned = libc.sscanf(Bytes.copyOf(new byte[] {'7', 'a', (byte) 0xff}), "%d%l[^,]");
    assertThat(scanned.getInt(0)).isEqualTo(7);
    assertThat(scanned.has(1)).isFalse();
    assertThat(libc.errno()).contains(Errno.EILSEQ);
  }

  @Test
  void freopenForReadingLeavesASharedLogAppending() throws ErrnoException {
    FileStream log = libc.fopen("/log", "a+");
    libc.fputs("one ", log);
    libc.fflush(log);
    libc.freopenSameFile("r", libc.fdopen(process.dup(libc.fileno(log)), "r"));
    libc.fputs("two", log);
    libc.fclose(log);
    assertThat(contents(process, "/log")).isEqualTo("one two");
  }
}
