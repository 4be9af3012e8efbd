package dev.inodium.explorers;

import static dev.inodium.vfs.Errno.EDQUOT;
import static dev.inodium.vfs.Errno.EINTR;
import static dev.inodium.vfs.Errno.EIO;
import static dev.inodium.vfs.Errno.ENOSPC;
import static dev.inodium.vfs.FlockFlags.LOCK_EX;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Scripts;
import dev.inodium.kernel.Trace;
import dev.inodium.kernel.explore.Action;
import dev.inodium.kernel.explore.FaultSweep;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileCalls;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.ResultPrinter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultsTest {
  private final Faults faults = new Faults();
  private final Trace trace = new Trace();
  private final Kernel kernel = Kernel.builder().faults(faults).trace(trace).build();
  private final UnixProcess p = kernel.init();

  private static String outcome(UnixProcess process, String name, Object... arguments) {
    Call call = Call.of(name, arguments);
    return new ResultPrinter().print(call, call.invoke(process));
  }

  private String mkdir(UnixProcess process, String path) {
    return outcome(process, "mkdir", PathName.of(path), Mode.of(0755));
  }

  @Test
  void aRuleCountsOnlyTheCallsThatMatch() throws IOException {
    UnixProcess child = p.fork();
    faults.on("mkdir").process(child).path("*.d").nth(2).fail(EDQUOT);

    assertThat(
            List.of(
                mkdir(p, "a.d"),
                mkdir(child, "b"),
                mkdir(child, "b/c.d"),
                mkdir(child, "e.d"),
                mkdir(child, "f.d")))
        .containsExactly("0", "0", "0", "-1 EDQUOT", "0");
    assertThat(p.exists("e.d")).isFalse();
    Scripts.check(trace.script());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "/d/e/f.log; true",
        "*.log; true",
        "/*.log; false",
        "/d/**; true",
        "/**/f.{txt,log}; true",
        "e/?.log; true",
        "/d/*; false",
        "f; false",
        "[a-g].log; true",
        "[!a-g].log; false",
        "[^f].log; true",
        "e[!x]f.log; false",
        "/d/e/f\\.log; true"
      })
  void aGlobMatchesPathsAndDescriptorsAlike(String glob, boolean matches) throws IOException {
    p.mkdir("/d", 0755);
    p.mkdir("/d/e", 0755);
    int fd = p.creat("/d/e/f.log", 0644);
    p.chdir("/d");
    faults.on("write", "stat").path(glob).fail(EINTR);

    assertThat(
            List.of(
                outcome(p, "pwrite", fd, Bytes.of("x"), 0L),
                outcome(p, "lstat", PathName.of("e/../e/./f.log"))))
        .allMatch(result -> result.equals("-1 EINTR") == matches);
  }

  @Test
  void transfersCanBeShort() throws IOException {
    int fd = p.open("/f", O_RDWR.or(O_CREAT), 0644);
    faults.on("read", "write").shorten(2);

    assertThat(
            List.of(
                p.write(fd, "abcde"), p.write(fd, "cd"), p.pread(fd, ByteBuffer.allocate(9), 0)))
        .containsExactly(2, 2, 2);
    assertThat(p.fstat(fd).size()).isEqualTo(4);
    Scripts.check(trace.script());
  }

  @Test
  void aFailedCloseFreesTheDescriptor() {
    faults.on("close").nth(1).fail(EIO);
    assertThat(List.of(outcome(p, "close", 0), outcome(p, "close", 0)))
        .containsExactly("-1 EIO", "-1 EBADF");
  }

  @Test
  void aFailedFsyncIsReportedOnceToEachDescription() throws IOException {
    int first = p.creat("/f", 0644);
    int copy = p.dup(first);
    int second = p.open("/f", O_RDONLY);
    faults.on("fsync").nth(1).fail(EIO);

    assertThat(outcome(p, "fsync", first)).isEqualTo("-1 EIO");
    int later = p.open("/f", O_RDONLY);
    assertThat(Stream.of(copy, first, later, second, second).map(fd -> outcome(p, "fdatasync", fd)))
        .containsExactly("0", "0", "0", "-1 EIO", "0");
  }

  @Test
  void afterEvictionAReadGivesWhatWasLastSynced() throws IOException {
    int fd = p.open("/f", O_RDWR.or(O_CREAT), 0644);
    p.write(fd, "old old");
    p.fsync(fd);
    p.pwrite(fd, "new", 0);
    p.pwrite(p.open("/f", O_WRONLY.or(O_DSYNC)), "dur", 4);
    p.write(fd, "++");
    faults.on("fsync").nth(1).failAndEvict(EIO);

    assertThat(List.of(outcome(p, "fsync", fd), outcome(p, "fsync", fd)))
        .containsExactly("-1 EIO", "0");
    assertThat(p.pread(fd, 99, 0).text()).isEqualTo("old dur\0\0");
    assertThat(kernel.fsck()).isEmpty();
    assertThatThrownBy(() -> faults.on("write").failAndEvict(EIO))
        .hasMessageContaining("only a failed fsync");
  }

  @Test
  void evictionShowsThatRetryingAnFsyncIsWrong() {
    Action<UnixProcess> retries =
        process -> {
          int fd = process.open("/f", O_WRONLY);
          process.write(fd, "new");
          if (!outcome(process, "fsync", fd).equals("0")) {
            process.fsync(fd);
          }
          process.close(fd);
        };
    OLD.faultSweep().on("fsync").explore(retries, OLD_OR_NEW).requireExhaustive();
    assertThatThrownBy(
            () -> OLD.faultSweep().on("fsync").evictAfterFailedSync().explore(retries, OLD_OR_NEW))
        .hasMessageContaining("/f = \"old\"");
  }

  @Test
  void amongThreadsAChanceHitsTheSameCallsInAnyOrder() {
    List<Integer> numbers = IntStream.range(0, 200).boxed().toList();
    assertThat(hitsInAnotherThread(numbers))
        .hasSizeBetween(30, 70)
        .isEqualTo(
            hitsInAnotherThread(numbers.stream().sorted(Comparator.reverseOrder()).toList()));
  }

  private static Set<Integer> hitsInAnotherThread(List<Integer> order) {
    Faults chance = new Faults();
    UnixProcess process = Kernel.builder().faults(chance).build().init();
    chance.on("mkdir").probability(0.25).fail(EIO);
    return CompletableFuture.supplyAsync(
            () ->
                order.stream()
                    .filter(
                        i ->
                            !outcome(process, "mkdir", PathName.of("/" + i), Mode.of(0755))
                                .equals("0"))
                    .collect(Collectors.toSet()),
            task -> new Thread(task).start())
        .join();
  }

  @Test
  void theSeedDecidesWhichCallsAChanceHits() {
    assertThat(hits(1)).isEqualTo(hits(1)).isNotEqualTo(hits(2)).hasSizeBetween(200, 300);
  }

  private List<Integer> hits(long seed) {
    Faults chance = new Faults();
    UnixProcess process = Kernel.builder().seed(seed).faults(chance).build().init();
    chance.onAnyCall().probability(0.25).fail(EIO);
    return IntStream.range(0, 1000).filter(i -> !process.exists("/")).boxed().toList();
  }

  @Test
  void aRuleThatNeverFiredFailsTheTest() {
    faults.on("mkdir").nth(2).fail(EIO);
    assertThat(mkdir(p, "/d")).isEqualTo("0");
    assertThatThrownBy(kernel::close)
        .isInstanceOf(AssertionError.class)
        .hasMessage("a fault was never injected: EIO on mkdir number 2 (matching calls: 1)");
  }

  @Test
  void aRuleThatCouldNeverWorkIsRefused() {
    assertThatThrownBy(() -> faults.on("wirte")).hasMessageContaining("no call wirte");
    assertThatThrownBy(() -> faults.on("open").shorten(1))
        .hasMessageContaining("only reads and writes");
    assertThatThrownBy(() -> faults.on("open").path("{a")).hasMessageContaining("braces");
    assertThatThrownBy(() -> faults.on("open").path("[a")).hasMessageContaining("not closed");
    assertThatThrownBy(() -> faults.on("open").path("[z-a]"))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> faults.on("open").fail(null)).hasMessage("errno");
    assertThatThrownBy(() -> faults.on("open").nth(0)).hasMessageContaining("from 1");
  }

  private static final Scenario<UnixProcess> OLD =
      Scenario.ofProcesses().setUp(process -> process.write(process.creat("/f", 0644), "old"));
  private static final FaultSweep.Invariant<UnixProcess> OLD_OR_NEW =
      (process, succeeded) ->
          assertThat(SavingTest.read(process, "/f").text()).isEqualTo(succeeded ? "new" : "old");

  private static void save(UnixProcess process, String via, boolean closesOnFailure)
      throws ErrnoException {
    int fd = process.creat(via, 0644);
    try {
      process.write(fd, "new");
    } catch (ErrnoException e) {
      if (closesOnFailure) {
        process.close(fd);
      }
      throw e;
    }
    process.close(fd);
    process.rename(via, "/f");
  }

  @Test
  void aSweepFailsEachCallInTurn() {
    assertThat(
            OLD.faultSweep()
                .errors(EIO, ENOSPC)
                .explore(process -> save(process, "/tmp", true), OLD_OR_NEW)
                .cases())
        .isEqualTo(8);
    assertThat(
            OLD.faultSweep()
                .fromThenOn()
                .on("write", "close")
                .explore(process -> save(process, "/tmp", true), OLD_OR_NEW)
                .cases())
        .isEqualTo(2);
  }

  @Test
  void aSweepFindsABrokenInvariantAndALeak() {
    assertThatThrownBy(
            () -> OLD.faultSweep().explore(process -> save(process, "/f", true), OLD_OR_NEW))
        .message()
        .containsSubsequence(
            "When call 2 fails with EIO",
            "invariant failed",
            "/f = \"\"",
            "write(3, \"new\")",
            "FaultsTest.java:");
    assertThatThrownBy(
            () -> OLD.faultSweep().explore(process -> save(process, "/tmp", false), OLD_OR_NEW))
        .message()
        .containsSubsequence("leaked 1 descriptor", "creat(\"/tmp\", 0644)", "FaultsTest.save(");
  }

  @Test
  void aLastingFaultDefeatsARetry() {
    Action<UnixProcess> retries =
        process -> {
          try {
            process.mkdir("/d", 0755);
          } catch (ErrnoException once) {
            process.mkdir("/d", 0755);
          }
        };
    FaultSweep.Invariant<UnixProcess> made = (process, succeeded) -> process.stat("/d");

    assertThat(OLD.faultSweep().explore(retries, made).cases()).isEqualTo(1);
    assertThatThrownBy(() -> OLD.faultSweep().fromThenOn().explore(retries, made))
        .hasMessageContaining("When call 1 and all after it fail");
  }

  @Test
  void aSweepReportsARunThatRetriesOrWaitsForEver() {
    Action<UnixProcess> retries =
        process -> {
          while (!mkdir(process, "/d").equals("0")) {
            Thread.onSpinWait();
          }
        };
    assertThatThrownBy(
            () -> OLD.faultSweep().fromThenOn().explore(retries, (process, succeeded) -> {}))
        .hasMessageContainingAll("When call 1", "still running after");
    Action<UnixProcess> keepsItsLock =
        process -> {
          int fd = process.open("/f", O_RDONLY);
          process.flock(fd, LOCK_EX);
          if (mkdir(process, "/d").equals("0")) {
            process.close(fd);
          }
          process.flock(process.open("/f", O_RDONLY), LOCK_EX);
        };
    assertThatThrownBy(
            () ->
                OLD.faultSweep()
                    .on("mkdir")
                    .allowLeaks()
                    .explore(keepsItsLock, (process, succeeded) -> {}))
        .hasMessageContaining("it waits in flock(");
    assertThat(Thread.interrupted()).isFalse();
  }

  @Test
  void callsAndErrorsThatAreGivenTwiceAddUpUntilTheSweepHasRun() {
    FaultSweep<UnixProcess> sweep =
        OLD.faultSweep().on("write").on("close").errors(EIO).errors(ENOSPC);
    assertThat(sweep.explore(process -> save(process, "/tmp", true), OLD_OR_NEW).cases())
        .isEqualTo(4);
    assertThat(
            sweep
                .errors(EDQUOT)
                .explore(process -> save(process, "/tmp", true), OLD_OR_NEW)
                .cases())
        .isEqualTo(2);
  }

  @Test
  void aRuleLeftUnfinishedFailsTheTest() {
    faults.on("write").nth(1);
    assertThatThrownBy(faults::close).hasMessageContaining("on write number 1, which lacks fail");
  }

  @Test
  void aSweepCanAllowLeaks() {
    assertThat(
            OLD.faultSweep()
                .allowLeaks()
                .explore(process -> save(process, "/tmp", false), OLD_OR_NEW)
                .cases())
        .isEqualTo(4);
  }

  @Test
  void aSweepThatCouldNeverEndIsRefused() {
    assertThatThrownBy(
            () ->
                OLD.faultSweep()
                    .errors(EINTR)
                    .fromThenOn()
                    .explore(process -> save(process, "/tmp", true), OLD_OR_NEW))
        .hasMessageContaining("would never end");
  }

  @Test
  void aReadIntoABufferHasNoLimitUnderAnInterceptor() throws IOException {
    int size = FileCalls.MAX_READ + 5;
    int fd = p.open("/f", O_RDWR.or(O_CREAT), 0644);
    p.pwrite(fd, "z", size - 1);
    ByteBuffer into = ByteBuffer.allocate(size + 9);
    assertThat(p.read(fd, into)).isEqualTo(size);
    assertThat(p.pread(fd, into.clear(), 1)).isEqualTo(size - 1);
    assertThat(into.get(size - 2)).isEqualTo((byte) 'z');
  }
}
