package dev.inodium.conformance.laws;

import static dev.inodium.conformance.laws.Subject.assertFails;
import static dev.inodium.conformance.laws.Subject.contents;
import static dev.inodium.conformance.laws.Subject.createFile;
import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EBUSY;
import static dev.inodium.vfs.Errno.EFBIG;
import static dev.inodium.vfs.Errno.EMFILE;
import static dev.inodium.vfs.Errno.ENOSPC;
import static dev.inodium.vfs.Errno.EROFS;
import static dev.inodium.vfs.Errno.EXDEV;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_KEEP_SIZE;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_PUNCH_HOLE;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Resource.RLIMIT_FSIZE;
import static dev.inodium.vfs.Resource.RLIMIT_NOFILE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FallocateFlags;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.SystemConfig;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;

/** Several file systems, their capacity, and the limits of a process. */
interface MountLaws extends Subject {
  int PAGE = 4096;

  @Law
  default void aMountHidesADirectoryAndNoNameCrossesIt(@ForAll("data") Bytes data)
      throws ErrnoException {
    given(
        p -> {
          p.mkdir("/m", 0755);
          createFile(p, "/m/hidden", data);
          p.mount("/m", MountOptions.DEFAULT);
          int fd = createFile(p, "/m/f", data);
          assertThat(p.listdir("/m")).containsExactly(Bytes.of("f"));
          assertThat(p.fstat(fd).dev()).isNotEqualTo(p.stat("/m/..").dev());
          assertFails(EXDEV, () -> p.link("/m/f", "/g"));
          assertFails(EXDEV, () -> p.rename("/m/f", "/g"));
          assertFails(EBUSY, () -> p.umount("/m"));
          p.close(fd);
          p.umount("/m");
          assertThat(contents(p, "/m/hidden")).isEqualTo(data);
        });
  }

  @Law
  default void aReadOnlyFileSystemRefusesEveryChange(@ForAll("data") Bytes data)
      throws ErrnoException {
    given(
        p -> {
          p.close(createFile(p, "/f", data));
          p.remount("/", MS_RDONLY);
          assertFails(EROFS, () -> p.open("/f", O_WRONLY));
          assertFails(EROFS, () -> p.truncate("/f", 0));
          assertFails(EROFS, () -> p.chmod("/f", 0));
          assertFails(EROFS, () -> p.unlink("/f"));
          assertFails(EROFS, () -> p.mkdir("/d", 0755));
          assertThat(contents(p, "/f")).isEqualTo(data);
        });
  }

  @Law
  default void nodevKeepsDevicesShut(@ForAll @IntRange(min = 3, max = 9) int minor)
      throws ErrnoException {
    given(
        p -> {
          p.mknod(PathName.of("/device"), Mode.of(FileType.CHARACTER_DEVICE, 0666), 1, minor);
          assertFails(EACCES, () -> p.open("/device", O_RDONLY));
        });
  }

  @Law
  default void aFullDiskCutsAWriteShortAndTheLastCloseFreesIt(
      @ForAll @IntRange(min = 1, max = 8) int pages,
      @ForAll @IntRange(min = 1, max = 9000) int excess)
      throws ErrnoException {
    given(
        withCapacity(pages, 0),
        p -> {
          int fd = createFile(p, "/f", Bytes.EMPTY);
          assertThat(p.write(fd, "x".repeat(pages * PAGE + excess))).isEqualTo(pages * PAGE);
          assertFails(ENOSPC, () -> p.write(fd, "x"));
          p.unlink("/f");
          assertThat(p.statvfs("/").bfree()).isZero();
          p.close(fd);
          assertThat(p.statvfs("/").bfree()).isEqualTo(pages);
        });
  }

  @Law
  default void inodesRunOutToo(@ForAll @IntRange(min = 1, max = 12) int inodes)
      throws ErrnoException {
    given(
        withCapacity(0, inodes),
        p -> {
          for (int i = 1; i < inodes; i++) {
            p.mkdir("/d" + i, 0755);
          }
          assertThat(p.statvfs("/").ffree()).isZero();
          assertFails(ENOSPC, () -> p.mkdir("/last", 0755));
        });
  }

  @Law
  default void allocatedSpaceCanBeWrittenOnAFullDiskAndPunchedOut(
      @ForAll @IntRange(min = 1, max = 8) int pages) throws ErrnoException {
    given(
        withCapacity(pages, 0),
        p -> {
          int length = pages * PAGE;
          int fd = createFile(p, "/f", Bytes.EMPTY);
          p.fallocate(fd, FallocateFlags.NONE, 0, length);
          assertThat(p.statvfs("/").bfree()).isZero();
          assertThat(p.write(fd, "x".repeat(length))).isEqualTo(length);
          p.fallocate(fd, FALLOC_FL_PUNCH_HOLE.or(FALLOC_FL_KEEP_SIZE), 0, length);
          assertThat(p.statvfs("/").bfree()).isEqualTo(pages);
          assertThat(contents(p, "/f")).isEqualTo(Bytes.of("\0").repeat(length));
        });
  }

  @Law
  default void aProcessStopsAtItsLimits(@ForAll @IntRange(min = 4, max = 20) int limit)
      throws ErrnoException {
    given(
        p -> {
          p.setrlimit(RLIMIT_NOFILE, limit);
          p.setrlimit(RLIMIT_FSIZE, limit);
          int fd = createFile(p, "/f", Bytes.EMPTY);
          for (int i = fd + 1; i < limit; i++) {
            p.dup(fd);
          }
          assertFails(EMFILE, () -> p.dup(fd));
          assertThat(p.write(fd, "x".repeat(99))).isEqualTo(limit);
          assertFails(EFBIG, () -> p.write(fd, "x"));
        });
  }

  private static SystemConfig withCapacity(int pages, int inodes) {
    return SystemConfig.SCRIPT.withRoot(
        MountOptions.DEFAULT.withSize((long) pages * PAGE).withInodes(inodes));
  }
}
