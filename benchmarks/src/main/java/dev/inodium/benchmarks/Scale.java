package dev.inodium.benchmarks;

import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.Resource.RLIMIT_NOFILE;

import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** How the cost of one operation grows with what is there already. */
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class Scale {
  /** A directory with many entries. */
  @State(Scope.Thread)
  public static class Wide {
    @Param({"100000", "1000000"})
    public int entries;

    final SplittableRandom random = new SplittableRandom(1);
    UnixProcess process;

    @Setup
    public void fill() throws ErrnoException {
      process = Kernel.create().init();
      for (int i = 0; i < entries; i++) {
        process.mknod("file" + i, 0644, 0, 0);
      }
    }
  }

  /** A file with many locks and many descriptors. */
  @State(Scope.Thread)
  public static class Busy {
    @Param({"1000", "10000"})
    public int count;

    final SplittableRandom random = new SplittableRandom(1);
    UnixProcess holder;
    UnixProcess other;

    @Setup
    public void fill() throws ErrnoException {
      holder = Kernel.create().init();
      holder.setrlimit(RLIMIT_NOFILE, 1 << 20);
      holder.open("/by-process", O_RDWR.or(O_CREAT), 0644);
      holder.open("/by-description", O_RDWR.or(O_CREAT), 0644);
      other = holder.fork();
      for (long i = 0; i < count; i++) {
        holder.fcntlSetLk(3, LockRequest.of(F_WRLCK, 4 * i, 1));
        holder.fcntlOfdSetLk(
            holder.open("/by-description", O_RDWR), LockRequest.of(F_WRLCK, 4 * i, 1));
      }
    }

    long gap() {
      return 4L * random.nextInt(count) + 2;
    }
  }

  /** Removes an entry anywhere in the directory, and makes it again. */
  @Benchmark
  public void replaceAnEntry(Wide wide) throws ErrnoException {
    PathName name = PathName.of("file" + wide.random.nextInt(wide.entries));
    wide.process.unlink(name);
    wide.process.mknod(name, Mode.of(0644), 0, 0);
  }

  @Benchmark
  public void lockAmongOneOwners(Busy busy) throws ErrnoException {
    long at = busy.gap();
    busy.other.fcntlSetLk(3, LockRequest.of(F_WRLCK, at, 1));
    busy.other.fcntlSetLk(3, LockRequest.of(F_UNLCK, at, 1));
  }

  @Benchmark
  public void lockAmongManyOwners(Busy busy) throws ErrnoException {
    long at = busy.gap();
    busy.other.fcntlSetLk(4, LockRequest.of(F_WRLCK, at, 1));
    busy.other.fcntlSetLk(4, LockRequest.of(F_UNLCK, at, 1));
  }

  /**
   * Frees a low number and takes it again, so that the next search for a free one has the whole
   * table before it.
   */
  @Benchmark
  public void closeAndDup(Busy busy) throws ErrnoException {
    busy.holder.close(1);
    busy.holder.dup(0);
    busy.holder.close(busy.holder.dup(0));
  }
}
