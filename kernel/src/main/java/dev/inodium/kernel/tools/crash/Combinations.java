package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.machine.SeededRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The last layer: any set of losses. A stretch gets all its states if that takes at most the bound,
 * and else that many distinct ones at random.
 */
final class Combinations {
  /** Up to this many times the bound, listing all states beats drawing many of them twice. */
  private static final int LISTED = 4;

  /** With more open effects than this many times the bound, no listing is tried. */
  private static final int MOST_OPEN = 20;

  /** Among more open effects than this, a sample prefers those just before the crash. */
  private static final int FEW = 256;

  private static final int LONGEST_RUN = 64;
  private static final int MOST_CUT_OFF = 64 << 10;

  private final Search search;
  private final Recording recording;
  private final Losses losses;
  private final int bound;
  private final long seed;
  private final int firstPoint;

  /** The effects that can be lost in this stretch, in order, among at most as many that cannot. */
  private final List<Effect> open = new ArrayList<>();

  private int point;

  Combinations(Search search, int bound, long seed, int firstPoint) {
    this.search = search;
    this.recording = search.recording;
    this.losses = search.cursor.losses;
    this.bound = bound;
    this.seed = seed;
    this.firstPoint = firstPoint;
  }

  /** A guess at how many states {@link #run} offers. */
  long expected() {
    return Arrays.stream(openCounts()).skip(firstPoint).mapToLong(this::expected).sum();
  }

  private long expected(int openEffects) {
    return Math.min(bound, 1L << Math.min(openEffects, 31))
        * (recording.disk.showsStaleBytes() ? 2 : 1);
  }

  private int[] openCounts() {
    int[] counts = new int[recording.points.size()];
    for (Effect effect : recording.effects) {
      counts[effect.operation.point] += recording.isOpen(effect, effect.operation.point) ? 1 : 0;
    }
    for (int at = 1; at < counts.length; at++) {
      counts[at] += counts[at - 1] - recording.settlingAfter.size(at - 1);
    }
    return counts;
  }

  /** Returns how many stretches were sampled. */
  int run() {
    int[] counts = openCounts();
    int sampled = 0;
    int made = 0;
    long began = search.offers();
    long planned = expected();
    long done = 0;
    for (point = firstPoint; point < counts.length; point++) {
      search.expectMore(
          (long) ((planned - done) * (search.offers() - began + bound + 0.0) / (done + bound)));
      done += expected(counts[point]);
      Moment end = recording.endOf(point);
      open.addAll(recording.effects.subList(made, end.effects()));
      made = end.effects();
      boolean mayList = counts[point] <= Math.max(FEW, (long) MOST_OPEN * bound);
      if (mayList || open.size() > 2 * counts[point]) {
        open.removeIf(effect -> !recording.isOpen(effect, point));
      }
      search.beginStage(point);
      search.cursor.moveTo(end);
      SeededRandom random = new SeededRandom(Fingerprints.of(seed, point));
      List<int[]> all = mayList ? AllStates.list(open, losses, (long) LISTED * bound) : null;
      if (all == null) {
        sample(random);
      }
      sampled += all != null && offerListed(all, random) ? 0 : 1;
    }
    return sampled;
  }

  /** Returns whether the bound was enough for all. */
  private boolean offerListed(List<int[]> states, SeededRandom random) {
    int fresh = 0;
    for (int i = 0; i < states.size(); i++) {
      if (fresh == bound) {
        return false;
      }
      if (states.size() > bound) {
        Collections.swap(states, i, i + random.nextBelow(states.size() - i));
      }
      fresh += offer(states.get(i)) ? 1 : 0;
    }
    return true;
  }

  /** Half of the draws crash earlier in the stretch, in order, so that the cursor moves little. */
  private void sample(SeededRandom random) {
    Moment end = recording.endOf(point);
    int own = 0;
    while (own < open.size() && open.get(open.size() - 1 - own).operation.point == point) {
      own++;
    }
    int fresh = 0;
    for (int round = 0; round < LISTED && fresh < bound; round++) {
      int draws = round == 0 ? bound : 2 * bound;
      for (int i = 0; i < draws && fresh < bound; i++) {
        int upTo = open.size();
        int early = draws / 2;
        if (own > 0 && i < early) {
          upTo += 1 - own + (int) ((i + random.nextFraction()) * own / early);
          search.cursor.moveTo(new Moment(point, open.get(upTo - 1).index + 1));
        } else {
          search.cursor.moveTo(end);
        }
        fresh += offer(draw(upTo, random)) ? 1 : 0;
      }
    }
  }

  /**
   * Coin tosses alone would nearly never keep a long chain, so a draw loses either a few scattered
   * effects or a random share of a run of them.
   */
  private int[] draw(int upTo, SeededRandom random) {
    IntStream.Builder lost = IntStream.builder();
    int scattered = random.nextBelow(2) == 0 ? 2 + random.nextBelow(4) : 0;
    for (int i = 0; i < scattered; i++) {
      lost.add(upTo - 1 - distance(upTo, random));
    }
    if (scattered == 0) {
      int last = upTo <= LONGEST_RUN ? upTo - 1 : upTo - 1 - distance(upTo, random);
      double share = random.nextFraction();
      // Losing one size or name often loses all later ones, so some draws leave them alone.
      boolean onlyData = random.nextBelow(2) == 0;
      for (int i = Math.max(0, last + 1 - LONGEST_RUN); i <= last; i++) {
        if (random.nextFraction()
            < (open.get(i).change instanceof Change.Data ? share : onlyData ? 0 : share * share)) {
          lost.add(i);
        }
      }
    }
    return lost.build()
        .mapToObj(open::get)
        .filter(effect -> recording.isOpen(effect, point) && !cutsMuchOff(effect))
        .mapToInt(effect -> effect.index)
        .toArray();
  }

  /**
   * Such states cost much to build, and the crashes earlier in the stretch have as short a file.
   */
  private boolean cutsMuchOff(Effect effect) {
    return effect.change instanceof Change.Grow grow
        && effect.node.size(losses) - grow.size() > MOST_CUT_OFF;
  }

  private static int distance(int count, SeededRandom random) {
    return count <= FEW
        ? random.nextBelow(count)
        : (int) StrictMath.pow(count, random.nextFraction()) - 1;
  }

  private boolean offer(int[] lost) {
    for (int index : lost) {
      losses.setLost(index, true);
    }
    boolean isNew = search.offer(null);
    for (int index : lost) {
      losses.setLost(index, false);
    }
    return isNew;
  }
}
