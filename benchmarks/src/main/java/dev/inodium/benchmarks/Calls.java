package dev.inodium.benchmarks;

import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_RDWR;

import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import java.nio.ByteBuffer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The system-call interface with nothing on top, as an ordinary user. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class Calls {
  private static final int BULK = 8 << 20;
  private static final int CHUNK = 64 << 10;
  private static final PathName SCRATCH = PathName.of("/scratch");
  private static final PathName DEEP = PathName.of("/a/b/c/d/e/f/g");
  private static final Mode MODE = Mode.of(0755);

  private final ByteBuffer small = ByteBuffer.allocate(100);
  private final ByteBuffer chunk = ByteBuffer.allocate(CHUNK);
  private final byte[] chunkBytes = new byte[CHUNK];
  private final byte[] plain = new byte[BULK];
  private UnixProcess process;
  private int large;

  @Setup
  public void layOut() throws ErrnoException {
    process = Kernel.create().init();
    process.chmod("/", 0777);
    process.setuid(1000);
    for (int depth = 1; depth <= 7; depth++) {
      process.mkdir(DEEP.subpath(0, depth, true), MODE);
    }
    large = process.open("/large", O_RDWR.or(O_CREAT), 0644);
    process.write(large, ByteBuffer.allocate(BULK));
  }

  @Benchmark
  public void openWriteCloseUnlink() throws ErrnoException {
    int fd = process.creat(SCRATCH, MODE);
    process.write(fd, small.clear());
    process.close(fd);
    process.unlink(SCRATCH);
  }

  @Benchmark
  public Stat statAtDepth7() throws ErrnoException {
    return process.stat(DEEP);
  }

  @Benchmark
  public int pread100() throws ErrnoException {
    return process.pread(large, small.clear(), 5000);
  }

  // 8 MiB in calls of 64 KiB, beside the same copies on a plain array.

  @Benchmark
  public void bulkRead() throws ErrnoException {
    for (int at = 0; at < BULK; at += CHUNK) {
      process.pread(large, chunk.clear(), at);
    }
  }

  @Benchmark
  public void bulkReadByArraycopy() {
    for (int at = 0; at < BULK; at += CHUNK) {
      System.arraycopy(plain, at, chunkBytes, 0, CHUNK);
    }
  }

  @Benchmark
  public void bulkWrite() throws ErrnoException {
    for (int at = 0; at < BULK; at += CHUNK) {
      process.pwrite(large, chunk.clear(), at);
    }
  }

  @Benchmark
  public void bulkWriteByArraycopy() {
    for (int at = 0; at < BULK; at += CHUNK) {
      System.arraycopy(chunkBytes, 0, plain, at, CHUNK);
    }
  }
}
