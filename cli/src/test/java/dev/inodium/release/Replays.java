package dev.inodium.release;

import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.inodium.kernel.explore.Acknowledgements;
import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.RaceExplorer;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.nio.Inodium;
import dev.inodium.vfs.FlockFlags;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The scenarios whose replay tokens are kept, in the API of 0.1.0. They must not change: a token
 * names a state of one workload. Run on a release's jar, this class writes that release's tokens.
 */
final class Replays {
  /** Explores, or replays a token that is not null. Tells the observer each state or schedule. */
  interface Run {
    void with(String token, Consumer<String> observer);
  }

  private static final int TOKENS_EACH = 8;

  private static final Scenario<UnixProcess> CALLS =
      Scenario.ofProcesses()
          .setUp(
              p -> {
                p.mkdir("/work", 0755);
                p.mkdir("/work/d", 0755);
                p.write(p.creat("/work/f", 0644), "o".repeat(1500));
              });
  private static final Scenario<FileSystem> FILES =
      Inodium.scenario().setUp(fs -> Files.writeString(fs.getPath("f"), "old"));

  private Replays() {}

  static Map<String, Run> all() {
    Map<String, Run> runs = new LinkedHashMap<>();
    for (CrashModel model : List.of(CrashModel.POSIX, CrashModel.EXT4, CrashModel.PROCESS_KILL)) {
      runs.put("torn " + model, crashes(CALLS, model, x -> x, Replays::overwrite));
      runs.put("names " + model, crashes(CALLS, model, x -> x, Replays::renameAndLink));
      runs.put("log " + model, crashes(CALLS, model, x -> x, Replays::log));
      runs.put("save " + model, crashes(FILES, model, x -> x, Replays::save));
      runs.put(
          "sampled " + model, crashes(CALLS, model, x -> x.maxStates(40).seed(7), Replays::large));
      runs.put(
          "lying-sync " + model,
          crashes(CALLS, model, x -> x.faults(f -> f.on("fsync").nth(1).skipSync()), Replays::log));
    }
    runs.put("race of two", updates(2, false, x -> x));
    runs.put("race of three", updates(3, false, x -> x.maxPreemptions(1)));
    runs.put("race under a lock", updates(3, true, x -> x.maxPreemptions(1)));
    runs.put("race sampled", updates(3, false, x -> x.random(30, 5)));
    runs.put("race through nio", Replays::updatesThroughNio);
    return runs;
  }

  private static void overwrite(UnixProcess p, Acknowledgements acknowledged) throws IOException {
    int fd = p.open("/work/f", O_WRONLY);
    p.write(fd, "n".repeat(2100));
    p.fsync(fd);
    acknowledged.add("written");
    p.ftruncate(fd, 700);
    p.pwrite(fd, "t".repeat(600), 400);
  }

  private static void renameAndLink(UnixProcess p, Acknowledgements acknowledged)
      throws IOException {
    p.write(p.creat("/work/new", 0644), "new");
    p.link("/work/f", "/work/d/backup");
    p.rename("/work/new", "/work/f");
    p.symlink("f", "/work/latest");
    p.fsync(p.open("/work", O_RDONLY));
    acknowledged.add("renamed");
    p.chmod("/work/f", 0600);
    p.rename("/work/d", "/work/e");
    p.unlink("/work/e/backup");
    p.rmdir("/work/e");
  }

  private static void log(UnixProcess p, Acknowledgements acknowledged) throws IOException {
    int fd = p.open("/work/log", O_WRONLY.or(O_CREAT).or(O_APPEND), 0644);
    for (String letter : List.of("a", "b", "c")) {
      p.write(fd, letter.repeat(400));
      p.fsync(fd);
      acknowledged.add(letter);
    }
    p.write(p.open("/work/log", O_WRONLY.or(O_APPEND).or(O_DSYNC)), "d".repeat(400));
    p.sync();
    p.unlink("/work/f");
  }

  private static void large(UnixProcess p, Acknowledgements acknowledged) throws IOException {
    p.write(p.creat("/work/big", 0644), "b".repeat(10_000));
    p.write(p.open("/work/f", O_WRONLY), "n".repeat(9_000));
    p.rename("/work/big", "/work/d/big");
    acknowledged.add("done");
  }

  private static void save(FileSystem fs, Acknowledgements acknowledged) throws IOException {
    Path temporary = Files.writeString(fs.getPath("f.tmp"), "new");
    Files.move(temporary, fs.getPath("f"), ATOMIC_MOVE);
    acknowledged.add("first");
    try (FileChannel out =
        FileChannel.open(Files.createFile(temporary), StandardOpenOption.WRITE)) {
      out.write(ByteBuffer.wrap("newer".getBytes(StandardCharsets.UTF_8)));
      out.force(true);
    }
    Files.move(temporary, fs.getPath("f"), REPLACE_EXISTING);
    acknowledged.add("second");
  }

  private static <T> Run crashes(
      Scenario<T> scenario,
      CrashModel model,
      UnaryOperator<CrashExplorer<T>> options,
      CrashExplorer.Phase<T> workload) {
    return (token, observer) -> {
      CrashExplorer<T> explorer = options.apply(scenario.crashes(model));
      (token == null ? explorer : explorer.replay(token))
          .explore(
              workload,
              (files, acknowledged) -> observer.accept(acknowledged.all() + " " + tree(files)));
    };
  }

  /** Each process reads the file and writes it back longer. What is observed is their order. */
  private static Run updates(
      int processes, boolean lock, UnaryOperator<RaceExplorer<UnixProcess>> options) {
    return (token, observer) -> {
      List<String> order = Collections.synchronizedList(new ArrayList<>());
      RaceExplorer<UnixProcess> race = options.apply(CALLS.races());
      for (String name : List.of("a", "b", "c").subList(0, processes)) {
        race.process(
            p -> {
              int fd = p.open("/work/f", O_RDWR);
              order.add(name + ":open");
              if (lock) {
                p.flock(fd, FlockFlags.LOCK_EX);
              }
              String text = p.pread(fd, 2000, 0).text();
              order.add(name + ":read");
              p.pwrite(fd, text + name, 0);
              order.add(name + ":write");
            });
      }
      finish(race, token, order, observer);
    };
  }

  private static void updatesThroughNio(String token, Consumer<String> observer) {
    List<String> order = Collections.synchronizedList(new ArrayList<>());
    RaceExplorer<FileSystem> race = FILES.races();
    for (String name : List.of("a", "b")) {
      race.process(
          fs -> {
            // Through a channel, whose calls are the same on every JDK.
            try (FileChannel file =
                FileChannel.open(
                    fs.getPath("f"), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
              order.add(name + ":open");
              int length = file.read(ByteBuffer.allocate(99), 0);
              order.add(name + ":read");
              file.write(ByteBuffer.wrap(name.getBytes(StandardCharsets.UTF_8)), length);
              order.add(name + ":write");
            }
          });
    }
    finish(race, token, order, observer);
  }

  private static <T> void finish(
      RaceExplorer<T> race, String token, List<String> order, Consumer<String> observer) {
    (token == null ? race : race.replay(token))
        .explore(
            files -> {
              String schedule = order + " " + tree(files);
              order.clear();
              observer.accept(schedule);
            });
  }

  private static String tree(Object files) throws IOException {
    FileSystem fs = files instanceof UnixProcess p ? Inodium.viewOf(p) : (FileSystem) files;
    StringJoiner tree = new StringJoiner(" ");
    try (Stream<Path> walk = Files.walk(fs.getPath("/work"))) {
      for (Path path : walk.sorted().skip(1).toList()) {
        if (Files.isSymbolicLink(path)) {
          tree.add(path + "->" + Files.readSymbolicLink(path));
        } else {
          String mode = PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
          tree.add(path + "(" + mode + (Files.isDirectory(path) ? "" : runs(path)) + ")");
        }
      }
    }
    return tree.toString();
  }

  /** The contents as runs of one byte, such as ",n*512,0*512". */
  private static String runs(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    StringBuilder runs = new StringBuilder();
    for (int start = 0, end = 0; start < bytes.length; start = end) {
      while (end < bytes.length && bytes[end] == bytes[start]) {
        end++;
      }
      runs.append(',').append(bytes[start] == 0 ? '0' : (char) bytes[start]);
      runs.append('*').append(end - start);
    }
    return runs.toString();
  }

  /** Prints tokens for states spread over each exploration, by making the check fail on each. */
  public static void main(String[] arguments) {
    all()
        .forEach(
            (name, run) -> {
              LinkedHashSet<String> distinct = new LinkedHashSet<>();
              run.with(null, distinct::add);
              List<String> seen = List.copyOf(distinct);
              int count = Math.min(TOKENS_EACH, seen.size());
              for (int i = 1; i <= count; i++) {
                String wanted = seen.get(i * seen.size() / count - 1);
                System.out.println(name + "\t" + tokenOf(run, wanted) + "\t" + wanted);
              }
            });
  }

  private static String tokenOf(Run run, String wanted) {
    try {
      run.with(
          null,
          state -> {
            if (state.equals(wanted)) {
              throw new IllegalStateException("this one");
            }
          });
    } catch (AssertionError failure) {
      Matcher token = Pattern.compile("\\.replay\\(\"(.*)\"\\)").matcher(failure.getMessage());
      if (token.find()) {
        return token.group(1);
      }
    }
    throw new IllegalStateException("no failure named a token for " + wanted);
  }
}
