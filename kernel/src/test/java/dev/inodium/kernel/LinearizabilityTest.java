package dev.inodium.kernel;

import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_RDWR;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Test;

/**
 * Lincheck interleaves threads inside these calls, and demands results that some order of whole
 * calls would give.
 */
@Param(name = "name", gen = IntGen.class, conf = "0:1")
public class LinearizabilityTest {
  private static final PathName[] NAMES = {PathName.of("/a"), PathName.of("/b")};
  private static final Mode MODE = Mode.of(0755);
  private static final Bytes RECORD = Bytes.of("ab");

  private interface Attempt {
    Object make() throws ErrnoException;
  }

  private final UnixProcess[] processes;
  private final UnixProcess process;
  private final int log;

  public LinearizabilityTest() throws ErrnoException {
    process = Kernel.create().init();
    log = process.open(NAMES[0], O_RDWR.or(O_CREAT).or(O_APPEND), MODE);
    processes = new UnixProcess[] {process, process.fork()};
  }

  @Operation
  public Object create(@Param(name = "name") int name) {
    return outcome(() -> process.open(NAMES[name], O_RDWR.or(O_CREAT).or(O_EXCL), MODE));
  }

  @Operation
  public Object unlink(@Param(name = "name") int name) {
    return outcome(
        () -> {
          process.unlink(NAMES[name]);
          return 0;
        });
  }

  @Operation
  public Object link(@Param(name = "name") int name) {
    return outcome(
        () -> {
          process.link(NAMES[name], NAMES[1 - name]);
          return 0;
        });
  }

  @Operation
  public Object rename(@Param(name = "name") int name) {
    return outcome(
        () -> {
          process.rename(NAMES[name], NAMES[1 - name]);
          return 0;
        });
  }

  @Operation
  public Object stat(@Param(name = "name") int name) {
    return outcome(
        () -> {
          Stat stat = process.stat(NAMES[name]);
          return stat.ino() + " " + stat.nlink() + " " + stat.size();
        });
  }

  @Operation
  public Object append(@Param(name = "name") int who) {
    return outcome(() -> processes[who].write(log, RECORD));
  }

  @Operation
  public Object read() {
    return outcome(() -> process.pread(log, 99, 0).length());
  }

  @Operation
  public Object dup() {
    return outcome(() -> process.dup(log));
  }

  @Operation
  public Object close() {
    return outcome(
        () -> {
          process.close(log + 1);
          return 0;
        });
  }

  @Operation
  public Object lock(@Param(name = "name") int who) {
    return outcome(
        () -> {
          processes[who].fcntlSetLk(log, LockRequest.of(F_WRLCK, 0, 0));
          return 0;
        });
  }

  private static Object outcome(Attempt attempt) {
    try {
      return attempt.make();
    } catch (ErrnoException e) {
      return e.errno();
    }
  }

  @Test
  void everyCallIsAtomic() {
    // Or it warns of every field of every record.
    System.setProperty("lincheck.logLevel", "ERROR");
    new ModelCheckingOptions()
        .threads(2)
        .actorsPerThread(3)
        .actorsBefore(1)
        .actorsAfter(2)
        .iterations(Integer.getInteger("inodium.lincheck", 4))
        .invocationsPerIteration(40)
        .check(getClass());
  }
}
