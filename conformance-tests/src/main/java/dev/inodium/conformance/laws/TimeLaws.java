package dev.inodium.conformance.laws;

import static dev.inodium.conformance.laws.Subject.createFile;
import static dev.inodium.vfs.MountFlags.MS_NOATIME;
import static dev.inodium.vfs.MountFlags.MS_RELATIME;
import static dev.inodium.vfs.MountFlags.MS_STRICTATIME;
import static dev.inodium.vfs.Timespec.UTIME_OMIT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.UnixProcess;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;

/** Which calls move which of an inode's three times. */
interface TimeLaws extends Subject {
  /**
   * A change to the file {@code /f}, open under descriptor 3, and the times of the file that it
   * moves.
   */
  enum Change {
    READ("a"),
    WRITE("mc"),
    TRUNCATE("mc"),
    CHMOD("c"),
    LINK("c"),
    RENAME("c"),
    STAT("");

    private final String moves;

    Change(String moves) {
      this.moves = moves;
    }

    void apply(UnixProcess p) throws ErrnoException {
      switch (this) {
        case READ -> p.pread(3, 1, 0);
        case WRITE -> p.write(3, "x");
        case TRUNCATE -> p.ftruncate(3, 0);
        case CHMOD -> p.chmod("/f", 0600);
        case LINK -> p.link("/f", "/g");
        case RENAME -> p.rename("/f", "/g");
        case STAT -> p.stat("/f");
      }
    }
  }

  @Law
  default void eachCallMovesItsOwnTimes(@ForAll Change change) throws ErrnoException {
    given(
        p -> {
          int fd = createFile(p, "/f", Bytes.of("data"));
          Timespec mark = p.system().tick();
          change.apply(p);
          assertThat(movedSince(mark, p.fstat(fd))).isEqualTo(change.moves);
          assertThat(movedSince(mark, p.stat("/")))
              .isEqualTo(change == Change.LINK || change == Change.RENAME ? "mc" : "");
        });
  }

  @Law
  default void theMountDecidesWhichReadsCount(@ForAll @IntRange(max = 2) int choice)
      throws ErrnoException {
    MountFlags policy = List.of(MS_STRICTATIME, MS_RELATIME, MS_NOATIME).get(choice);
    given(
        SystemConfig.SCRIPT.withRoot(MountOptions.DEFAULT.withFlags(policy)),
        p -> {
          int fd = createFile(p, "/f", Bytes.of("data"));
          assertThat(readCounts(p, fd)).as("the first read").isEqualTo(!policy.equals(MS_NOATIME));
          assertThat(readCounts(p, fd))
              .as("the second read")
              .isEqualTo(policy.equals(MS_STRICTATIME));
          p.write(fd, "more");
          assertThat(readCounts(p, fd))
              .as("a read after a write")
              .isEqualTo(!policy.equals(MS_NOATIME));
        });
  }

  @Law
  default void aTimeThatIsSetIsKeptToTheNanosecond(
      @ForAll int seconds, @ForAll @IntRange(max = 999_999_999) int nanos) throws ErrnoException {
    given(
        p -> {
          int fd = createFile(p, "/f", Bytes.EMPTY);
          Timespec atime = p.fstat(fd).atime();
          p.futimens(fd, new Times(UTIME_OMIT, new Timespec(seconds, nanos)));
          assertThat(List.of(p.fstat(fd).atime(), p.fstat(fd).mtime()))
              .containsExactly(atime, new Timespec(seconds, nanos));
        });
  }

  private static boolean readCounts(UnixProcess p, int fd) throws ErrnoException {
    Timespec mark = p.system().tick();
    p.pread(fd, 1, 0);
    return movedSince(mark, p.fstat(fd)).contains("a");
  }

  private static String movedSince(Timespec mark, Stat stat) {
    return (stat.atime().compareTo(mark) >= 0 ? "a" : "")
        + (stat.mtime().compareTo(mark) >= 0 ? "m" : "")
        + (stat.ctime().compareTo(mark) >= 0 ? "c" : "");
  }
}
