package dev.inodium.conformance.laws;

import static dev.inodium.conformance.laws.Subject.assertFails;
import static dev.inodium.conformance.laws.Subject.contents;
import static dev.inodium.conformance.laws.Subject.createFile;
import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.ENODATA;
import static dev.inodium.vfs.Errno.ENOSPC;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_DATA;
import static dev.inodium.vfs.Whence.SEEK_SET;
import static dev.inodium.vfs.XattrFlags.XATTR_CREATE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;

/** Descriptors, descriptions and the bytes of files. */
interface DataLaws extends Subject {
  @Law
  default void theLowestFreeDescriptorIsUsed(
      @ForAll @Size(min = 1, max = 6) Set<@IntRange(max = 9) Integer> freed) throws ErrnoException {
    given(
        p -> {
          for (int fd = 3; fd <= 9; fd++) {
            assertThat(p.open("/", O_RDONLY)).isEqualTo(fd);
          }
          for (int fd : freed) {
            p.close(fd);
          }
          for (int fd : new TreeSet<>(freed)) {
            assertThat(p.open("/", O_RDONLY)).isEqualTo(fd);
          }
        });
  }

  @Law
  default void dupAndForkShareAnOffsetAndASecondOpenDoesNot(@ForAll("data") Bytes data)
      throws ErrnoException {
    given(
        p -> {
          int fd = createFile(p, "/f", Bytes.EMPTY);
          int copy = p.dup(fd);
          int other = p.open("/f", O_RDONLY);
          UnixProcess child = p.fork();
          p.write(fd, data);
          child.write(fd, data);
          assertThat(p.lseek(copy, 0, SEEK_CUR)).isEqualTo(2L * data.length());
          assertThat(p.lseek(other, 0, SEEK_CUR)).isZero();
        });
  }

  @Law
  default void statusFlagsAreSharedAndCloseOnExecIsNot(
      @ForAll @IntRange(min = 4, max = 1023) int number) throws ErrnoException {
    given(
        p -> {
          int fd = createFile(p, "/f", Bytes.EMPTY);
          int copy = p.dup2(fd, number);
          p.fcntlSetFl(fd, O_APPEND);
          p.fcntlSetFd(fd, true);
          assertThat(p.fcntlGetFl(copy).has(O_APPEND)).isTrue();
          assertThat(List.of(p.fcntlGetFd(fd), p.fcntlGetFd(copy))).containsExactly(true, false);
        });
  }

  @Law
  default void appendsLandAtTheEndWhateverTheOffset(
      @ForAll("data") Bytes old,
      @ForAll("data") Bytes added,
      @ForAll @LongRange(max = 20000) long offset)
      throws ErrnoException {
    given(
        p -> {
          int other = createFile(p, "/f", Bytes.EMPTY);
          int fd = p.open("/f", O_WRONLY.or(O_APPEND));
          p.lseek(fd, offset, SEEK_SET);
          p.write(other, old);
          p.write(fd, added);
          assertThat(contents(p, "/f")).isEqualTo(old.concat(added));
        });
  }

  @Law
  default void aFileIsAnArrayOfBytes(
      @ForAll @Size(max = 8) List<@IntRange(max = 20000) Integer> offsets,
      @ForAll("data") Bytes data,
      @ForAll @IntRange(max = 20000) int cut)
      throws ErrnoException {
    given(
        p -> {
          int fd = createFile(p, "/f", Bytes.EMPTY);
          byte[] model = {};
          for (int i = 0; i < offsets.size(); i++) {
            int offset = offsets.get(i);
            p.pwrite(fd, data, offset);
            model = Arrays.copyOf(model, Math.max(model.length, offset + data.length()));
            data.asBuffer().get(model, offset, data.length());
            if (i == offsets.size() / 2) {
              p.ftruncate(fd, cut);
              model = Arrays.copyOf(model, cut);
            }
          }
          assertThat(contents(p, "/f")).isEqualTo(Bytes.copyOf(model));
        });
  }

  @Law
  default void aHoleReadsAsZerosAndTakesNoSpace(
      @ForAll @LongRange(min = 1, max = 1L << 62) long offset) throws ErrnoException {
    given(
        p -> {
          int fd = createFile(p, "/f", Bytes.EMPTY);
          p.pwrite(fd, "x", offset);
          Stat stat = p.fstat(fd);
          assertThat(p.pread(fd, 9, offset - 1)).isEqualTo(Bytes.of("\0x"));
          assertThat(stat.size()).isEqualTo(offset + 1);
          assertThat(stat.blocks() * 512).isEqualTo(stat.blksize());
          assertThat(p.lseek(fd, 0, SEEK_DATA)).isEqualTo(offset - offset % stat.blksize());
        });
  }

  @Law
  default void aDescriptorGivesOnlyTheAccessItWasOpenedFor(@ForAll("data") Bytes data)
      throws ErrnoException {
    given(
        p -> {
          createFile(p, "/f", data);
          int reading = p.open("/f", O_RDONLY);
          int writing = p.open("/f", O_WRONLY);
          assertFails(EBADF, () -> p.write(reading, data));
          assertFails(EBADF, () -> p.read(writing, 1));
        });
  }

  @Law
  default void theMemoryDevicesDiscardZeroAndOverflow(@ForAll("data") Bytes data)
      throws ErrnoException {
    given(
        SystemConfig.SCRIPT.withStandardLayout(true),
        p -> {
          int length = data.length();
          int nothing = p.open("/dev/null", O_RDWR);
          assertThat(p.write(nothing, data)).isEqualTo(length);
          assertThat(p.read(nothing, length)).isEqualTo(Bytes.EMPTY);
          assertThat(p.read(p.open("/dev/zero", O_RDONLY), length))
              .isEqualTo(Bytes.of("\0").repeat(length));
          assertFails(ENOSPC, () -> p.write(p.open("/dev/full", O_WRONLY), data));
          int random = p.open("/dev/urandom", O_RDONLY);
          assertThat(p.read(random, 16))
              .isNotEqualTo(p.read(random, 16))
              .matches(bytes -> bytes.length() == 16);
        });
  }

  @Law
  default void theTerminalGivesALineAtATime(
      @ForAll
          @net.jqwik.api.constraints.AlphaChars
          @net.jqwik.api.constraints.StringLength(max = 40)
          String line)
      throws ErrnoException {
    given(
        SystemConfig.SCRIPT.withStandardLayout(true),
        p -> {
          int tty = p.open("/dev/tty", O_RDWR);
          p.system().typeAtTerminal(Bytes.of(line + "\nmore\n"));
          p.write(tty, line);
          assertThat(List.of(p.isatty(tty), p.isatty(0))).containsExactly(true, false);
          assertThat(p.read(tty, 99)).isEqualTo(Bytes.of(line + "\n"));
          assertThat(p.system().takeTerminalOutput()).isEqualTo(Bytes.of(line));
        });
  }

  @Law
  default void anAttributeBelongsToTheInode(@ForAll("data") Bytes value) throws ErrnoException {
    given(
        p -> {
          Bytes name = Bytes.of("user.colour");
          int fd = createFile(p, "/f", Bytes.EMPTY);
          p.link("/f", "/g");
          p.fsetxattr(fd, name, value, XATTR_CREATE);
          assertThat(p.listxattr("/g")).containsExactly(name);
          assertThat(p.getxattr(PathName.of("/g"), name)).isEqualTo(value);
          p.removexattr(PathName.of("/f"), name);
          assertFails(ENODATA, () -> p.fgetxattr(fd, name));
        });
  }
}
