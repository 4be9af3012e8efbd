package dev.inodium.conformance.laws;

import static dev.inodium.conformance.laws.Subject.assertBlocks;
import static dev.inodium.conformance.laws.Subject.assertFails;
import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.Errno.ENXIO;
import static dev.inodium.vfs.Errno.EPIPE;
import static dev.inodium.vfs.Errno.ESPIPE;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Whence.SEEK_SET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;

/** Pipes and FIFOs. */
interface PipeLaws extends Subject {
  int CAPACITY = 65536;
  int PIPE_BUF = 4096;

  @Law
  default void bytesComeOutInOrderAndThenTheEnd(
      @ForAll("data") Bytes first, @ForAll("data") Bytes second) throws ErrnoException {
    given(
        p -> {
          PipeEnds pipe = p.pipe2(O_NONBLOCK);
          p.write(pipe.write(), first);
          p.write(pipe.write(), second);
          assertFails(ESPIPE, () -> p.lseek(pipe.read(), 0, SEEK_SET));
          assertThat(p.read(pipe.read(), CAPACITY)).isEqualTo(first.concat(second));
          assertFails(EAGAIN, () -> p.read(pipe.read(), 1));
          p.close(pipe.write());
          assertThat(p.read(pipe.read(), 1)).isEqualTo(Bytes.EMPTY);
        });
  }

  @Law
  default void aWriteUpToPipeBufIsAllOrNothing(
      @ForAll @IntRange(max = PIPE_BUF) int free,
      @ForAll @IntRange(min = 1, max = PIPE_BUF) int length)
      throws ErrnoException {
    given(
        p -> {
          int fd = p.pipe2(O_NONBLOCK).write();
          assertThat(p.write(fd, "x".repeat(CAPACITY - free))).isEqualTo(CAPACITY - free);
          if (length <= free) {
            assertThat(p.write(fd, "y".repeat(length))).isEqualTo(length);
          } else {
            assertFails(EAGAIN, () -> p.write(fd, "y".repeat(length)));
          }
        });
  }

  @Law
  default void aLongWriteWaitsUntilEnoughIsRead(
      @ForAll @IntRange(min = 1, max = CAPACITY) int excess) throws ErrnoException {
    given(
        p -> {
          PipeEnds pipe = p.pipe2(O_RDONLY);
          UnixProcess writer = p.fork();
          assertBlocks(() -> writer.write(pipe.write(), "x".repeat(CAPACITY + excess)));
          assertThat(p.read(pipe.read(), CAPACITY).length()).isEqualTo(CAPACITY);
          assertThat(writer.resume()).isEqualTo(new Result.Success(CAPACITY + excess));
        });
  }

  @Law
  default void writingFailsOnceNobodyCanRead(@ForAll("data") Bytes data) throws ErrnoException {
    given(
        p -> {
          PipeEnds pipe = p.pipe2(O_RDONLY);
          UnixProcess child = p.fork();
          p.close(pipe.read());
          assertThat(p.write(pipe.write(), data)).isEqualTo(data.length());
          child.exit();
          assertFails(EPIPE, () -> p.write(pipe.write(), data));
        });
  }

  @Law
  default void openingAFifoWaitsForTheOtherEnd(@ForAll boolean readerFirst) throws ErrnoException {
    given(
        p -> {
          p.mkfifo("/fifo", 0666);
          assertFails(ENXIO, () -> p.open("/fifo", O_WRONLY.or(O_NONBLOCK)));
          UnixProcess first = p.fork();
          assertBlocks(() -> first.open("/fifo", readerFirst ? O_RDONLY : O_WRONLY));
          p.open("/fifo", readerFirst ? O_WRONLY : O_RDONLY);
          assertThat(first.resume()).isEqualTo(new Result.Success(3));
        });
  }
}
