package dev.inodium.conformance;

import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.inodium.conformance.fuzz.Differential;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileCalls;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What threads may count on, on the emulator and on the real kernel alike. */
@Timeout(120)
class ThreadsTest {
  private static final int WRITERS = 8;
  private static final int RECORDS = 100_000;

  interface Work<T> {
    T run(UnixProcess process, int index) throws Exception;
  }

  interface Scene {
    void play(UnixProcess init) throws Exception;
  }

  @ParameterizedTest
  @ValueSource(strings = {"emulator", "host"})
  void noAppendedRecordIsLostOrTorn(String backend) throws Throwable {
    on(
        backend,
        init -> {
          init.close(init.creat("/log", 0666));
          together(
              init,
              WRITERS,
              (writer, index) -> {
                int fd = writer.open("/log", O_WRONLY.or(O_APPEND));
                for (int i = 0; i < RECORDS / WRITERS; i++) {
                  writer.write(fd, record(index, i) + "\n");
                }
                return fd;
              });

          List<String> lines =
              init.read(init.open("/log", O_RDONLY), FileCalls.MAX_READ).text().lines().toList();
          assertThat(lines).hasSize(RECORDS);
          int[] next = new int[WRITERS];
          for (String line : lines) {
            int writer = line.charAt(0) - '0';
            assertThat(line).isEqualTo(record(writer, next[writer]++));
          }
        });
  }

  private static String record(int writer, int number) {
    return writer + ":" + number + ":" + "x".repeat(number % 40);
  }

  @ParameterizedTest
  @ValueSource(strings = {"emulator", "host"})
  void exactlyOneExclusiveCreatorWins(String backend) throws Throwable {
    on(
        backend,
        init -> {
          int rounds = 300;
          CyclicBarrier start = new CyclicBarrier(WRITERS);
          List<List<Integer>> won =
              together(
                  init,
                  WRITERS,
                  (creator, index) -> {
                    List<Integer> wins = new ArrayList<>();
                    for (int round = 0; round < rounds; round++) {
                      start.await();
                      try {
                        creator.close(
                            creator.open("/lock" + round, O_WRONLY.or(O_CREAT).or(O_EXCL), 0644));
                        wins.add(round);
                      } catch (ErrnoException e) {
                        assertThat(e.errno()).isEqualTo(EEXIST);
                      }
                    }
                    return wins;
                  });

          assertThat(won.stream().flatMap(List::stream).sorted())
              .containsExactlyElementsOf(IntStream.range(0, rounds).boxed().toList());
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"emulator", "host"})
  void aReaderNeverMissesAFileThatRenameIsReplacing(String backend) throws Throwable {
    on(
        backend,
        init -> {
          save(init, 0);
          int versions = 3000;
          together(
              init,
              3,
              (process, index) -> {
                for (int version = 0; version < versions; ) {
                  if (index == 0) {
                    save(process, ++version);
                  } else {
                    int fd = process.open("/current", O_RDONLY);
                    int read = Integer.parseInt(process.read(fd, 99).text());
                    process.close(fd);
                    assertThat(read).isGreaterThanOrEqualTo(version);
                    version = read;
                  }
                }
                return index;
              });
        });
  }

  private static void save(UnixProcess process, int version) throws ErrnoException {
    int fd = process.creat("/next", 0644);
    process.write(fd, String.valueOf(version));
    process.close(fd);
    process.rename("/next", "/current");
  }

  @ParameterizedTest
  @ValueSource(strings = {"emulator", "host"})
  void aPipeCarriesMoreThanItHolds(String backend) throws Throwable {
    on(
        backend,
        init -> {
          PipeEnds pipe = init.pipe2(O_RDONLY);
          Bytes sent = Bytes.of("0123456").repeat(100_000);
          List<Bytes> ends =
              together(
                  init,
                  2,
                  (process, index) -> {
                    Bytes moved =
                        index == 0 ? sent.slice(0, process.write(pipe.write(), sent)) : Bytes.EMPTY;
                    while (moved.length() < sent.length()) {
                      moved = moved.concat(process.read(pipe.read(), 50_000));
                    }
                    return moved;
                  });

          assertThat(ends).containsExactly(sent, sent);
        });
  }

  @ParameterizedTest
  @CsvSource({
    "emulator, interrupt, EINTR",
    "emulator, exit, ESRCH",
    "emulator, close, ESRCH",
    "host, interrupt, EINTR",
    "host, exit, ESRCH",
    "host, close, ESRCH"
  })
  void aWaitingThreadIsWoken(String backend, String how, Errno expected) throws Throwable {
    on(
        backend,
        init -> {
          PipeEnds pipe = init.pipe2(O_RDONLY);
          init.mkfifo("/fifo", 0666);
          UnixProcess child = init.fork();
          FutureTask<Errno> outcome =
              new FutureTask<>(
                  () -> {
                    child.write(pipe.write(), "about to wait");
                    return catchThrowableOfType(
                            ErrnoException.class, () -> child.open("/fifo", O_RDONLY))
                        .errno();
                  });
          Thread thread = new Thread(outcome);
          thread.start();
          init.read(pipe.read(), 99);
          while (backend.equals("emulator") && thread.getState() != Thread.State.WAITING) {
            Thread.onSpinWait();
          }
          // Nothing shows from outside that a real process has begun to wait, but all three ways
          // work before that too.
          if (backend.equals("host")) {
            Thread.sleep(100);
          }

          switch (how) {
            case "interrupt" -> thread.interrupt();
            case "exit" -> child.exit();
            default -> init.system().close();
          }

          assertThat(outcome.get()).isEqualTo(expected);
          if (how.equals("interrupt")) {
            assertThat(child.dup(0)).as("the descriptor that the open had taken").isEqualTo(5);
          }
        });
  }

  private static void on(String backend, Scene scene) throws Throwable {
    Hosts.orSkip(
        () -> {
          try (UnixSystem system = Hosts.named(backend).boot(SystemConfig.DEFAULT)) {
            scene.play(system.init());
            assertThat(Differential.selfCheck(system)).isEmpty();
          }
        });
  }

  /** Gives each of several threads a process of its own. */
  private static <T> List<T> together(UnixProcess init, int count, Work<T> work) throws Exception {
    List<FutureTask<T>> tasks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int index = i;
      UnixProcess process = init.fork();
      tasks.add(new FutureTask<>(() -> work.run(process, index)));
    }
    tasks.forEach(task -> new Thread(task).start());
    List<T> results = new ArrayList<>();
    for (FutureTask<T> task : tasks) {
      results.add(task.get());
    }
    return results;
  }
}
