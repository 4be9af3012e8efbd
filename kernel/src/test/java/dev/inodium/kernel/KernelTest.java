package dev.inodium.kernel;

import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.lock.Range;
import dev.inodium.kernel.machine.Memory;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import dev.inodium.vfs.notation.Step;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class KernelTest {
  @Test
  void readmeExample() throws IOException {
    try (Kernel kernel = Kernel.create()) {
      UnixProcess root = kernel.init();
      int fd = root.open("/notes", O_RDWR.or(O_CREAT), 0644);
      root.write(fd, "kept");
      root.unlink("/notes");
      assertThat(root.pread(fd, 9, 0).text()).isEqualTo("kept"); // it outlives its name
      UnixProcess user = root.fork();
      user.setuid(1000);
      assertThatThrownBy(() -> user.mkdir("/home", 0755)).hasMessageContaining("EACCES");
    }
  }

  @Test
  void aFailureNamesTheCallThePathAndTheRule() throws IOException {
    UnixProcess p = Kernel.create().init();
    p.mkdir("/private", 0700);
    p.setuid(1000);

    assertThatThrownBy(() -> p.open("/private/f", O_RDONLY))
        .hasMessage(
            "open \"/private/f\": EACCES (Permission denied): user 1000 may not search \"private\":"
                + " its mode is 0700, its owner 0:0, and the bits for the group apply")
        .hasStackTraceContaining("KernelTest");
  }

  @Test
  void timeStandsUntilItIsMovedAndRelatimeCountsADay() throws IOException {
    Kernel kernel = Kernel.create();
    UnixProcess p = kernel.init();
    int fd = p.open("/f", O_RDWR.or(O_CREAT), 0644);
    assertThat(p.fstat(fd).mtime().toInstant()).isEqualTo("2025-01-01T00:00:00Z");

    Instant firstRead = kernel.advance(Duration.ofMinutes(1));
    p.read(fd, 1);
    kernel.advance(Duration.ofHours(23));
    p.read(fd, 1);
    assertThat(p.fstat(fd).atime().toInstant()).isEqualTo(firstRead);

    Instant dayLater = kernel.advance(Duration.ofHours(1));
    p.read(fd, 1);
    assertThat(p.fstat(fd).atime().toInstant()).isEqualTo(dayLater);
  }

  @Test
  void stampsComeFromTheUsersClock() throws IOException {
    AtomicReference<Instant> time = new AtomicReference<>(Instant.EPOCH);
    UnixProcess p = Kernel.builder().clock(time::get).build().init();
    time.set(Instant.ofEpochSecond(7, 8));
    p.mkdir("/d", 0755);
    assertThat(p.stat("/d").mtime()).isEqualTo(new Timespec(7, 8));
  }

  @Test
  void theSeedDecidesRandomBytes() throws IOException {
    assertThat(random(1)).isEqualTo(random(1)).isNotEqualTo(random(2));
  }

  private static Bytes random(long seed) throws IOException {
    UnixProcess p =
        Kernel.builder()
            .seed(seed)
            .config(SystemConfig.DEFAULT.withStandardLayout(true))
            .build()
            .init();
    return p.read(p.open("/dev/urandom", O_RDONLY), 16);
  }

  @Test
  void listingsAreShuffledOnlyOnRequestAndByTheSeed() throws IOException {
    List<String> newestFirst = listing(Kernel.builder().seed(1));
    List<String> shuffled = listing(Kernel.builder().seed(1).shuffledListings(true));
    assertThat(newestFirst).startsWith(".", "..", "199", "198");
    assertThat(shuffled)
        .containsExactlyInAnyOrderElementsOf(newestFirst)
        .isNotEqualTo(newestFirst)
        .isEqualTo(listing(Kernel.builder().seed(1).shuffledListings(true)))
        .isNotEqualTo(listing(Kernel.builder().seed(2).shuffledListings(true)));
  }

  /** Removes each entry once it is read, as {@code rm -r} does. */
  private static List<String> listing(Kernel.Builder builder) throws IOException {
    UnixProcess p = builder.build().init();
    for (int i = 0; i < 200; i++) {
      p.mkdir("" + i, 0755);
    }
    int fd = p.open("/", O_RDONLY);
    List<String> names = new ArrayList<>();
    for (List<DirEntry> batch = p.getdents(fd, 100);
        !batch.isEmpty();
        batch = p.getdents(fd, 100)) {
      for (DirEntry entry : batch) {
        names.add(entry.name().text());
        if (!entry.isDots()) {
          p.rmdir(entry.name().text());
        }
      }
    }
    return names;
  }

  @Test
  void buffersAreFilledAndDrainedFromTheirPositions() throws IOException {
    UnixProcess p = Kernel.create().init();
    int fd = p.open("/f", O_RDWR.or(O_CREAT), 0644);
    ByteBuffer from = Bytes.of("--abc").asBuffer().position(2);
    ByteBuffer into = ByteBuffer.allocateDirect(9).put((byte) '>');

    assertThat(List.of(p.pwrite(fd, from, 4095), p.pread(fd, into, 4094))).containsExactly(3, 4);
    assertThat(from.hasRemaining()).isFalse();
    assertThat(Bytes.readFrom(into.flip())).isEqualTo(Bytes.of(">\0abc"));
  }

  @Test
  void interceptorsSeeEveryCallOfEveryProcessLastAddedFirst() throws IOException {
    List<String> seen = new ArrayList<>();
    Function<String, Interceptor> named =
        name ->
            (process, call) -> {
              seen.add(name + new Step(process.pid(), call));
              return call.invoke(process);
            };
    Kernel kernel =
        Kernel.builder().intercept(named.apply("inner ")).intercept(named.apply("outer ")).build();

    UnixProcess child = kernel.init().fork();
    child.mkdir("/d", 0755);
    kernel.tick();

    assertThat(child.system()).isSameAs(kernel);
    assertThat(seen)
        .containsExactly(
            "outer fork()",
            "inner fork()",
            "outer [pid 2] mkdir(\"/d\", 0755)",
            "inner [pid 2] mkdir(\"/d\", 0755)",
            "outer tick()",
            "inner tick()");
  }

  @Test
  void fsckFindsALeakedHoldAndALeakedLock() throws IOException {
    Kernel kernel = Kernel.create();
    kernel.init().mkdir("/d", 0755);
    assertThat(kernel.fsck()).isEmpty();

    Internals inside = Internals.of(kernel);
    dev.inodium.kernel.inode.Entry entry =
        inside.volumes().root().root().entries().get(Bytes.of("d"));
    inside.tree().names().hold(entry);
    entry.inode().locks().records().set(new Range(() -> 9, F_WRLCK, 0, 0), new Memory(0));

    assertThat(String.join("\n", kernel.fsck()))
        .contains(
            "\"d\" claims 1 holds and has 0",
            "locked by an owner that does not have it open",
            "users",
            "bytes of memory");
  }

  /**
   * Paths that share their leading components take a short cut, which every change on the way must
   * close.
   */
  @Test
  void aRepeatedWalkSeesEveryChangeToItsDirectories() throws IOException {
    UnixProcess root = Kernel.create().init();
    for (String directory : List.of("/a", "/a/b", "/a/b/c")) {
      root.mkdir(directory, 0755);
    }
    UnixProcess user = root.fork();
    user.setresuid(1000, 1000, 0);
    PathName path = PathName.of("/a/b/c");
    List<List<String>> changesAndUndoings =
        List.of(
            List.of("chmod(\"/a\", 0700)", "chmod(\"/a\", 0755)"),
            List.of("rename(\"/a\", \"/z\")", "rename(\"/z\", \"/a\")"),
            List.of("mount(\"/a/b\")", "umount(\"/a/b\")"));
    for (List<String> pair : changesAndUndoings) {
      for (int i = 0; i < 2; i++) {
        assertThat(user.exists(path)).as("before %s", pair.get(i)).isEqualTo(i == 0);
        assertThat(call(pair.get(i)).invoke(root)).isEqualTo(Result.ZERO);
      }
    }
    root.chmod("/a", 0700);
    assertThat(List.of(root.exists(path), user.exists(path))).containsExactly(true, false);
    root.chroot("/a");
    assertThat(root.exists(path)).isFalse();
  }

  private static Call call(String line) {
    try {
      return ((Script.Statement) Script.parseLine("", 1, line)).step().call();
    } catch (ScriptException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void overflowingTheStackOnTheWayInFreesNoLockOfAnotherThread() throws Exception {
    Semaphore clockMayAnswer = new Semaphore(Integer.MAX_VALUE);
    UnixProcess root =
        Kernel.builder()
            .clock(
                () -> {
                  clockMayAnswer.acquireUninterruptibly();
                  return Instant.EPOCH;
                })
            .build()
            .init();
    root.stat("/");
    clockMayAnswer.drainPermits();
    FutureTask<Void> inside =
        new FutureTask<>(
            () -> {
              root.mkdir("/d", 0755);
              return null;
            });
    new Thread(inside).start();
    while (!clockMayAnswer.hasQueuedThreads()) {
      Thread.sleep(1);
    }

    FutureTask<Stat> late = new FutureTask<>(() -> statAtTheEndOfTheStack(root, PathName.of("/d")));
    Thread diver = new Thread(late);
    diver.start();
    while (diver.getState() != Thread.State.TIMED_WAITING && !late.isDone()) {
      Thread.sleep(1);
    }
    boolean overtook = late.isDone();
    clockMayAnswer.release(1000);
    inside.get();
    assertThat(overtook).isFalse();
    assertThat(late.get().nlink()).isEqualTo(2);
  }

  @SuppressWarnings("InfiniteRecursion")
  private static Stat statAtTheEndOfTheStack(UnixProcess process, PathName path)
      throws ErrnoException {
    try {
      return statAtTheEndOfTheStack(process, path);
    } catch (StackOverflowError e) {
      return process.stat(path);
    }
  }
}
