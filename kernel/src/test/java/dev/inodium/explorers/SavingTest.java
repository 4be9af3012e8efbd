package dev.inodium.explorers;

import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The classic ways to save a file, and what each survives. The table is in the guide too. */
class SavingTest {
  private static final Bytes OLD = Bytes.of("o").repeat(700);
  private static final Bytes NEW = Bytes.of("n").repeat(900);
  private static final int RECORD = 600;

  enum Verdict {
    SAFE,
    LOSES_ACKNOWLEDGED,
    CORRUPTS
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          overwrite in place,                  CORRUPTS,           CORRUPTS,           CORRUPTS
          overwrite in place and fsync,        CORRUPTS,           CORRUPTS,           CORRUPTS
          rename,                              CORRUPTS,           CORRUPTS,           SAFE
          fsync and rename,                    LOSES_ACKNOWLEDGED, LOSES_ACKNOWLEDGED, SAFE
          rename and sync the directory,       CORRUPTS,           CORRUPTS,           SAFE
          fsync rename and sync the directory, SAFE,               SAFE,               SAFE
          """)
  void replacingAFile(String way, Verdict posix, Verdict ext4, Verdict kill) {
    Scenario<UnixProcess> scenario =
        Scenario.ofProcesses().setUp(p -> p.write(p.creat("/f", 0644), OLD));
    CrashExplorer.Phase<UnixProcess> save =
        (p, acknowledged) -> {
          int fd = p.creat(way.contains("rename") ? "/tmp" : "/f", 0644);
          p.write(fd, NEW);
          if (way.contains("fsync")) {
            p.fsync(fd);
          }
          if (way.contains("rename")) {
            p.rename("/tmp", "/f");
          }
          if (way.contains("directory")) {
            p.fsync(p.open("/", O_RDONLY));
          }
          acknowledged.add("saved");
        };

    assertThat(
            verdicts(
                scenario,
                save,
                (p, acknowledged) -> assertThat(read(p, "/f")).isIn(OLD, NEW),
                (p, acknowledged) ->
                    assertThat(acknowledged.contains("saved") && !read(p, "/f").equals(NEW))
                        .isFalse()))
        .containsExactly(posix, ext4, kill);
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          plain,                    CORRUPTS,           CORRUPTS,           SAFE
          fsync,                    CORRUPTS,           CORRUPTS,           SAFE
          checksums,                LOSES_ACKNOWLEDGED, LOSES_ACKNOWLEDGED, SAFE
          checksums and fsync,      SAFE,               SAFE,               SAFE
          checksums and O_DSYNC,    SAFE,               SAFE,               SAFE
          new checksums and fsync,  LOSES_ACKNOWLEDGED, SAFE,               SAFE
          """)
  void appendingToALog(String way, Verdict posix, Verdict ext4, Verdict kill) {
    Scenario<UnixProcess> scenario =
        way.startsWith("new")
            ? Scenario.ofProcesses()
            : Scenario.ofProcesses().setUp(p -> p.creat("/log", 0644));
    List<Bytes> records = List.of(record("a"), record("b"));
    CrashExplorer.Phase<UnixProcess> append =
        (p, acknowledged) -> {
          int fd =
              p.open(
                  "/log",
                  O_WRONLY
                      .or(O_CREAT)
                      .or(O_APPEND)
                      .or(way.contains("O_DSYNC") ? O_DSYNC : O_APPEND),
                  0644);
          for (Bytes record : records) {
            p.write(fd, record);
            if (way.contains("fsync")) {
              p.fsync(fd);
            }
            acknowledged.add("record");
          }
        };
    boolean checks = way.contains("checksums");

    assertThat(
            verdicts(
                scenario,
                append,
                (p, acknowledged) ->
                    assertThat(recover(p, checks)).isIn(List.of(), records.subList(0, 1), records),
                (p, acknowledged) ->
                    assertThat(recover(p, checks))
                        .hasSizeGreaterThanOrEqualTo(acknowledged.all().size())))
        .containsExactly(posix, ext4, kill);
  }

  @Test
  void anUnnamedFileThatIsOnlyFdatasynced() {
    CrashExplorer.Phase<UnixProcess> save =
        (p, acknowledged) -> {
          int fd = p.open("/", O_TMPFILE.or(O_WRONLY), 0644);
          p.write(fd, NEW);
          p.fdatasync(fd);
          p.linkat(fd, PathName.EMPTY, AT_FDCWD, PathName.of("/f"), AT_EMPTY_PATH);
          p.fdatasync(fd);
          acknowledged.add("saved");
        };
    assertThat(
            verdicts(
                Scenario.ofProcesses(),
                save,
                (p, acknowledged) ->
                    assertThat(p.exists("/f") ? read(p, "/f") : NEW).isEqualTo(NEW),
                (p, acknowledged) ->
                    assertThat(p.exists("/f") || acknowledged.all().isEmpty()).isTrue()))
        .containsExactly(Verdict.LOSES_ACKNOWLEDGED, Verdict.LOSES_ACKNOWLEDGED, Verdict.SAFE);
  }

  @ParameterizedTest
  @CsvSource({
    "takes each write to be whole, 5000, CORRUPTS, CORRUPTS, CORRUPTS",
    "trusts any byte but zero, 16, CORRUPTS, SAFE, SAFE"
  })
  void aLogWhoseReader(String habit, int length, Verdict posix, Verdict ext4, Verdict kill) {
    String record = "r".repeat(length);
    CrashExplorer.Phase<UnixProcess> append =
        (p, acknowledged) -> {
          p.write(p.open("/log", O_WRONLY.or(O_APPEND).or(O_DSYNC)), record);
          acknowledged.add("record");
        };
    CrashExplorer.Phase<UnixProcess> isIntact =
        (p, acknowledged) ->
            assertThat(read(p, "/log").text().replace("\0", habit.contains("zero") ? "" : "0"))
                .isIn("", record);
    assertThat(
            verdicts(
                Scenario.ofProcesses().setUp(p -> p.creat("/log", 0644)),
                append,
                isIntact,
                (p, acknowledged) ->
                    assertThat(read(p, "/log").length())
                        .isGreaterThanOrEqualTo(length * acknowledged.all().size())))
        .containsExactly(posix, ext4, kill);
  }

  private static Bytes record(String letter) {
    return withChecksum(Bytes.of(letter).repeat(RECORD - 4));
  }

  private static Bytes withChecksum(Bytes body) {
    CRC32 crc = new CRC32();
    crc.update(body.toByteArray());
    return body.concat(Bytes.readFrom(ByteBuffer.allocate(4).putInt(0, (int) crc.getValue())));
  }

  /** The whole records, up to the first that is damaged if checksums are heeded. */
  private static List<Bytes> recover(UnixProcess p, boolean checks) throws ErrnoException {
    Bytes log = p.exists("/log") ? read(p, "/log") : Bytes.EMPTY;
    return IntStream.range(0, log.length() / RECORD)
        .mapToObj(i -> log.slice(i * RECORD, (i + 1) * RECORD))
        .takeWhile(record -> !checks || record.equals(withChecksum(record.slice(0, RECORD - 4))))
        .toList();
  }

  private static List<Verdict> verdicts(
      Scenario<UnixProcess> scenario,
      CrashExplorer.Phase<UnixProcess> workload,
      CrashExplorer.Phase<UnixProcess> isIntact,
      CrashExplorer.Phase<UnixProcess> keepsPromises) {
    return Stream.of(CrashModel.POSIX, CrashModel.EXT4, CrashModel.PROCESS_KILL)
        .map(scenario::crashes)
        .map(
            crashes ->
                !passes(crashes, workload, isIntact)
                    ? Verdict.CORRUPTS
                    : passes(crashes, workload, keepsPromises)
                        ? Verdict.SAFE
                        : Verdict.LOSES_ACKNOWLEDGED)
        .toList();
  }

  private static boolean passes(
      CrashExplorer<UnixProcess> crashes,
      CrashExplorer.Phase<UnixProcess> workload,
      CrashExplorer.Phase<UnixProcess> check) {
    Exploration explored;
    try {
      explored = crashes.explore(workload, check);
    } catch (AssertionError e) {
      assertThat(e).hasMessageStartingWith("A crash under");
      return false;
    }
    assertThat(explored.isExhaustive()).isTrue();
    return true;
  }

  static Bytes read(UnixProcess p, String path) throws ErrnoException {
    return p.read(p.open(path, O_RDONLY), 1 << 20);
  }
}
