package dev.inodium.benchmarks;

import static dev.inodium.vfs.Resource.RLIMIT_NOFILE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;

import dev.inodium.agent.Mount;
import dev.inodium.kernel.Kernel;
import dev.inodium.nio.Inodium;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What a call costs beside many things that have nothing to do with it. A crowded kernel and an
 * empty one take turns, and the result is the median ratio of neighbouring turns.
 */
final class Crowds {
  private static final int CROWD = 10_000;
  private static final int FEW = 1000;
  private static final int WARM_UP_TURNS = 300;
  private static final int TURNS = 101;
  private static final long TURN_NANOS = 1_000_000;

  private interface Work {
    void run() throws IOException;
  }

  /** Adds one member of a crowd, and returns how to remove it. */
  private interface Member {
    Work add(Place place, Path own) throws IOException;
  }

  private static final class Place {
    final FileSystem files = Inodium.newFileSystem();
    final Kernel kernel = Inodium.kernelOf(files);
    final UnixProcess root = kernel.init();
    final WatchService watcher = files.newWatchService();
    private final List<Object> kept = new ArrayList<>();

    Place() throws IOException {
      root.setrlimit(RLIMIT_NOFILE, 1 << 20);
      Inodium.processOf(files).setrlimit(RLIMIT_NOFILE, 1 << 20);
    }

    /** For what only the garbage collector removes. */
    Work keep(Object member) {
      kept.add(member);
      return kept::clear;
    }

    Path directory(String name) throws IOException {
      return Files.createDirectories(files.getPath("/work", name));
    }
  }

  private Crowds() {}

  private static Map<String, Member> members() {
    Map<String, Member> members = new LinkedHashMap<>();
    members.put("descriptors", (place, own) -> open(own)::close);
    members.put("processes", (place, own) -> place.root.fork()::exit);
    members.put(
        "watched directories", (place, own) -> own.register(place.watcher, ENTRY_CREATE)::cancel);
    members.put(
        "watch services",
        (place, own) -> {
          WatchService service = place.files.newWatchService();
          own.register(service, ENTRY_CREATE);
          return service::close;
        });
    members.put(
        "mounts",
        (place, own) -> {
          place.root.mount(own.toString(), MountOptions.DEFAULT);
          return () -> place.root.umount(own.toString());
        });
    return members;
  }

  private static FileChannel open(Path directory) throws IOException {
    return FileChannel.open(directory.resolve("file"), CREATE, READ, WRITE);
  }

  static void report() throws IOException, InterruptedException {
    System.out.println("| beside | work on files | one more, and its removal |\n|---|--:|--:|");
    for (Map.Entry<String, Member> kind : members().entrySet()) {
      compare(kind.getKey(), CROWD, kind.getValue(), true);
    }
    // Java cannot unmap, and a snapshot costs time for each file.
    compare(
        "mappings",
        CROWD,
        (place, own) -> {
          try (FileChannel channel = open(own)) {
            return place.keep(channel.map(FileChannel.MapMode.READ_WRITE, 0, 4096).put((byte) 1));
          }
        },
        false);
    compare("snapshots", FEW, (place, own) -> place.keep(place.kernel.snapshot()), false);
    for (Waiters.Kind kind :
        List.of(Waiters.Kind.FLOCK, Waiters.Kind.RECORD_LOCK, Waiters.Kind.FIFO)) {
      Place crowded = new Place();
      Waiters waiters =
          new Waiters(crowded.kernel, kind, FEW, work -> Waiters.PLATFORM.newThread(work).start());
      row(FEW, "waiters for " + kind.title, ratio(onFiles(crowded), onFiles(new Place())), "");
      waiters.drain();
    }
    mountsOfTheAgent();
  }

  private static void compare(String name, int count, Member member, boolean canRemove)
      throws IOException {
    Place crowded = new Place();
    Place empty = new Place();
    List<Work> crowd = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      crowd.add(member.add(crowded, crowded.directory("crowd/" + i)));
    }
    Path here = crowded.directory("more");
    Path there = empty.directory("more");
    row(
        count,
        name,
        ratio(onFiles(crowded), onFiles(empty)),
        canRemove
            ? ratio(() -> member.add(crowded, here).run(), () -> member.add(empty, there).run())
            : "");
    for (Work removal : crowd) {
      removal.run();
    }
  }

  /** These belong to the whole JVM, so the turns cannot alternate. */
  private static void mountsOfTheAgent() throws IOException {
    List<Mount> mounts = new ArrayList<>(List.of(Mount.fresh()));
    Work work = onFiles(mounts.get(0).path());
    double alone = settled(work);
    while (mounts.size() <= FEW) {
      mounts.add(Mount.fresh());
    }
    row(FEW, "mounts of the agent", String.format(Locale.ROOT, "%.2f", settled(work) / alone), "");
    for (Mount mount : mounts) {
      mount.close();
    }
  }

  /** With no turns side by side to even it out, the JIT has to finish first. */
  private static double settled(Work work) throws IOException {
    for (long end = System.nanoTime() + 5_000_000_000L; System.nanoTime() - end < 0; ) {
      nanos(work);
    }
    return median(() -> nanos(work));
  }

  private static void row(int count, String name, String onFiles, String oneMore) {
    System.out.printf(Locale.ROOT, "| %,d %s | %s | %s |%n", count, name, onFiles, oneMore);
  }

  private static Work onFiles(Place place) throws IOException {
    return onFiles(place.directory("own"));
  }

  private static Work onFiles(Path directory) {
    Path first = directory.resolve("first");
    Path second = directory.resolve("second");
    return () -> {
      Files.readAllBytes(Files.move(Files.write(first, Workloads.SMALL), second));
      try (FileChannel channel = FileChannel.open(second, WRITE)) {
        channel.lock().release();
      }
      Files.delete(second);
    };
  }

  private static String ratio(Work crowded, Work alone) throws IOException {
    return String.format(Locale.ROOT, "%.2f", median(() -> nanos(crowded) / nanos(alone)));
  }

  private interface Turn {
    double take() throws IOException;
  }

  private static double median(Turn turn) throws IOException {
    double[] figures = new double[WARM_UP_TURNS + TURNS];
    for (int i = 0; i < figures.length; i++) {
      figures[i] = turn.take();
    }
    return Arrays.stream(figures).skip(WARM_UP_TURNS).sorted().toArray()[TURNS / 2];
  }

  private static double nanos(Work work) throws IOException {
    long began = System.nanoTime();
    long count = 0;
    for (; System.nanoTime() - began < TURN_NANOS; count++) {
      work.run();
    }
    return (double) (System.nanoTime() - began) / count;
  }
}
