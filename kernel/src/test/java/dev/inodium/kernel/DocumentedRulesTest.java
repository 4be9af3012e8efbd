package dev.inodium.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What the host backend cannot show, held against the man pages and the kernel's documentation
 * instead.
 */
class DocumentedRulesTest {
  private static final String LOCKED =
      """
      boot({flags=%s}) = 0
      open("/f", O_RDWR|O_CREAT, %s) = 3
      write(3, "0123456789") = 10
      fcntl(3, F_SETLK, {type=F_RDLCK, start=0, len=2}) = 0
      fcntl(3, F_SETLK, {type=F_WRLCK, start=5, len=2}) = 0
      fork() = 2
      [pid 2] open("/f", O_RDWR|O_NONBLOCK) = 4
      """;

  @Test
  void mandatoryLocksBindOtherProcesses() {
    Scripts.check(
        LOCKED.formatted("MS_MANDLOCK", "02644")
            + """
            [pid 2] pread(4, 5, 0) = "01234"
            [pid 2] pread(4, 6, 0) = -1 EAGAIN
            [pid 2] pwrite(4, "x", 1) = -1 EAGAIN
            [pid 2] pwrite(4, "xyz", 2) = 3
            [pid 2] ftruncate(4, 6) = -1 EAGAIN
            [pid 2] ftruncate(4, 7) = 0
            [pid 2] open("/f", O_WRONLY|O_TRUNC) = -1 EAGAIN
            pwrite(3, "AB", 5) = 2
            [pid 2] pread(3, 2, 5) = <blocked>
            dump() = [{path="/", type=dir, ino=1, mode=0755, nlink=2, uid=0, gid=0}, {path="/f", type=reg, ino=2, mode=02644, nlink=1, uid=0, gid=0, size=7, crc32=0xCRC}]
            close(3) = 0
            [pid 2] resume() = "AB"
            """
                .replace("CRC", crc("01xyzAB")));
  }

  private static String crc(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }

  @Test
  void aReadThatWouldDeadlockOnAMandatoryLockIsRefused() {
    Scripts.check(
        LOCKED.formatted("MS_MANDLOCK", "02644")
            + """
            [pid 2] fcntl(3, F_SETLK, {type=F_WRLCK, start=8, len=1}) = 0
            [pid 2] pread(3, 1, 5) = <blocked>
            pread(3, 1, 8) = -1 EDEADLK
            """);
  }

  @ParameterizedTest
  @CsvSource({"0, 02644", "MS_MANDLOCK, 0644", "MS_MANDLOCK, 02654"})
  void locksStayAdvisoryUnlessMountAndModeBothAsk(String flags, String mode) {
    Scripts.check(LOCKED.formatted(flags, mode) + "[pid 2] pwrite(4, \"x\", 5) = 1");
  }

  @Test
  void linkCountsStopAtTheLimit() {
    Scripts.check(
        """
        boot({links=3}) = 0
        creat("/f", 0644) = 3
        link("/f", "/g") = 0
        link("/f", "/h") = 0
        link("/f", "/i") = -1 EMLINK
        mkdir("/a", 0755) = 0
        mkdir("/b", 0755) = -1 EMLINK
        mkdir("/a/b", 0755) = 0
        rename("/a/b", "/b") = -1 EMLINK
        renameat2(AT_FDCWD, "/a/b", AT_FDCWD, "/h", RENAME_EXCHANGE) = -1 EMLINK
        rename("/a", "/c") = 0
        """);
  }

  @ParameterizedTest
  @CsvSource({"0, 01777, 0", "1, 01777, -1 EACCES", "1, 0777, 0", "1, 01775, 0"})
  void protectedSymlinksGuardSharedStickyDirectories(int setting, String mode, String result) {
    Scripts.check(
        """
        boot({protected_symlinks=%s}) = 0
        chmod("/", %s) = 0
        symlink("/", "/link") = 0
        access("/link", F_OK) = 0
        lchown("/link", 1000, 0) = 0
        access("/link", F_OK) = %s
        access("/link/.", F_OK) = 0
        setuid(1000) = 0
        access("/link", F_OK) = 0
        """
            .formatted(setting, mode, result));
  }

  @ParameterizedTest
  @CsvSource({
    "regular, 0, S_IFREG, 01777, 4",
    "regular, 1, S_IFREG, 01777, -1 EACCES",
    "regular, 1, S_IFREG, 01770, 4",
    "regular, 2, S_IFREG, 01770, -1 EACCES",
    "regular, 2, S_IFREG, 0777, 4",
    "regular, 2, S_IFIFO, 01777, 4",
    "fifos, 1, S_IFIFO, 01777, -1 EACCES",
    "fifos, 1, S_IFIFO, 01770, 4",
    "fifos, 2, S_IFIFO, 01770, -1 EACCES",
    "fifos, 2, S_IFREG, 01777, 4"
  })
  void protectedRegularAndFifosGuardCreation(
      String setting, int level, String type, String mode, String result) {
    Scripts.check(
        """
        boot({protected_%s=%s}) = 0
        chmod("/", %s) = 0
        mknod("/x", %s|0666, 0, 0) = 0
        chown("/x", 1000, 0) = 0
        open("/x", O_RDWR) = 3
        open("/x", O_RDWR|O_CREAT, 0666) = %s
        """
            .formatted(setting, level, mode, type, result));
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "1, -1 EPERM"})
  void protectedHardlinksGuardOthersFiles(int setting, String result) {
    Scripts.check(
        """
        boot({protected_hardlinks=%s}) = 0
        chmod("/", 0777) = 0
        creat("/f", 0644) = 3
        setuid(1000) = 0
        link("/f", "/g") = %s
        """
            .formatted(setting, result));
  }

  @Test
  void aDirectoryPositionSurvivesWhatTmpfsStumblesOn() {
    Scripts.check(
        """
        mkfifo("/a", 0) = 0
        mkfifo("/b", 0) = 0
        mkfifo("/c", 0) = 0
        open("/", O_RDONLY) = 3
        getdents(3, 72) = [{name=".", type=dir}, {name="..", type=dir}, {name="c", type=fifo}]
        mkfifo("/new", 0) = 0
        rename("/new", "/b") = 0
        unlink("/a") = 0
        getdents(3, 4096) = []
        """);
  }

  @Test
  void devicesOpenWhereTheMountAllowsThem() {
    Scripts.check(
        """
        boot({flags=MS_DEV|MS_STRICTATIME}) = 0
        mknod("/zero", S_IFCHR|0666, 1, 5) = 0
        mknod("/unknown", S_IFCHR|0666, 99, 0) = 0
        mknod("/program", 0755, 0, 0) = 0
        open("/zero", O_RDONLY) = 3
        read(3, 2) = "\\x00\\x00"
        open("/unknown", O_RDONLY) = -1 ENXIO
        tick() = 0
        execve("/program") = 0
        times("/program") = {atime=t1, mtime=t0, ctime=t0}
        """);
  }
}
