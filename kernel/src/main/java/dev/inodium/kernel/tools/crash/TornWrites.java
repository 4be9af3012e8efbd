package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.machine.SeededRandom;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The states in which one write has reached the disk in part, and all else is kept. */
final class TornWrites {
  private final Search search;
  private final Recording recording;

  private final List<Operation> writes;

  TornWrites(Search search) {
    this.search = search;
    this.recording = search.recording;

    this.writes =
        recording.operations.stream().filter(operation -> operation.sectors() > 0).toList();
  }

  /** About how many states {@link #tear} offers. */
  long expected() {
    int twins = recording.disk.showsStaleBytes() ? 2 : 1;
    return writes.stream().mapToLong(write -> write.sectors() == 1 ? 0 : 4 * twins + 3).sum();
  }

  long expectedCuts(int bound) {
    return writes.stream().mapToLong(write -> Math.min(3, write.sectors() - 1)).sum()
        + cutsByStretch().values().stream().mapToLong(cuts -> Math.min(cuts, bound)).sum();
  }

  /**
   * Power loss: at the end of its stretch a write lacks its first, middle or last sector, or its
   * second half. And it is cut short at each of those sectors.
   */
  void tear(Predicate<Operation> wanted, int firstPoint) {
    for (Operation write : writes) {
      if (wanted.test(write) && write.sectors() > 1) {
        int point = Math.max(write.point, firstPoint);
        int count = write.sectors();
        search.cursor.moveTo(recording.endOf(point));

        for (int sector : new int[] {0, count / 2, count - 1}) {
          offerWithout(write, sector, sector + 1, point);
        }
        offerWithout(write, count / 2, count, point);
      }
    }
    cutAtEnds(wanted.and(write -> write.point >= firstPoint));
  }

  private void offerWithout(Operation write, int from, int to, int point) {
    search.setLost(write.sectorsFrom + from, write.sectorsFrom + to, point, true);
    search.offer(write);
    search.setLost(write.sectorsFrom + from, write.sectorsFrom + to, point, false);
  }

  /** Cuts each write short before its second, its middle and its last sector. */
  void cutAtEnds(Predicate<Operation> wanted) {
    for (Operation write : writes) {
      int count = write.sectors();
      if (wanted.test(write)) {
        cut(write, sector -> isAtEnds(sector, count));
      }
    }
  }

  /**
   * A kill: cuts writes short at every page, or at {@code bound} pages of a stretch that has more
   * than {@link #cutAtEnds} has left. Returns how many stretches had.
   */
  int cutAnywhere(int bound, long seed) {
    Map<Integer, Long> cuts = cutsByStretch();
    SeededRandom random = new SeededRandom(seed);
    Lottery lottery = new Lottery(random, 0, 0);
    int point = -1;
    for (Operation write : writes) {
      if (write.point != point) {
        point = write.point;
        lottery = new Lottery(random, bound, cuts.getOrDefault(point, 0L));
      }
      int count = write.sectors();
      Lottery draws = lottery;
      cut(write, sector -> !isAtEnds(sector, count) && draws.wins());
    }
    return (int) cuts.values().stream().filter(count -> count > bound).count();
  }

  private static boolean isAtEnds(int sector, int count) {
    return sector == 1 || sector == count / 2 || sector == count - 1;
  }

  /** Chooses so many of so many, one at a time, each with the same chance. */
  private static final class Lottery {
    private final SeededRandom random;
    private long prizes;
    private long tickets;

    Lottery(SeededRandom random, long prizes, long tickets) {
      this.random = random;
      this.prizes = prizes;
      this.tickets = tickets;
    }

    boolean wins() {
      boolean wins = random.nextFraction() * tickets-- < prizes;
      prizes -= wins ? 1 : 0;
      return wins;
    }
  }

  private Map<Integer, Long> cutsByStretch() {
    return writes.stream()
        .collect(
            Collectors.groupingBy(
                write -> write.point,
                Collectors.summingLong(write -> Math.max(0, write.sectors() - 4))));
  }

  /**
   * Crashes within a write, keeping the sectors before a wanted one and the size that they give.
   */
  private void cut(Operation write, IntPredicate wanted) {
    if (write.sectors() < 2 || write.site.isStore()) {
      return;
    }
    search.cursor.moveTo(new Moment(write.point, write.to));
    int grown = write.to;
    for (int sector = write.sectors() - 1; sector > 0; sector--) {
      int index = write.sectorsFrom + sector;
      search.setLost(index, index + 1, write.point, true);
      long offset = recording.effects.get(index).data().offset();
      for (; grown > write.sectorsTo && recording.effects.get(grown - 1).size() > offset; grown--) {
        search.setLost(grown - 1, grown, write.point, true);
      }
      if (wanted.test(sector)) {
        search.offer(write);
      }
    }
    search.setLost(write.sectorsFrom, write.to, write.point, false);
  }
}
