package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.kernel.tools.trace.CallSite;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The effects of one workload, and the states that they can leave. A state is the set of the
 * indices of the effects that reached the disk.
 */
public final class Recording {
  private final List<Effect> effects;
  private final List<Point> points;
  private final StateBuilder builder = new StateBuilder();

  Recording(List<Effect> effects, List<Point> points) {
    this.effects = effects;
    this.points = points;
  }

  /**
   * The moments before each sync and each mark, and the end. Any state of a moment between two is
   * also one of the later.
   */
  public List<Point> points() {
    return points;
  }

  /**
   * The states of a moment: all if there are at most {@code bound}, and else that many chosen by
   * the seed.
   */
  public Choices choices(Point point, int bound, long seed) {
    return new Search(effects, point).run(bound, new SeededRandom(seed + point.effects()));
  }

  /** Some states of one moment. */
  public record Choices(List<BitSet> states, boolean areAll) {}

  public CrashState build(Point point, BitSet persisted) {
    return builder.build(point, persisted);
  }

  /**
   * The numbers of effects at which a call had ended, from {@code from} up to and with {@code to}.
   */
  public int[] callEnds(int from, int to) {
    return IntStream.rangeClosed(from, to)
        .filter(
            count ->
                count == to || count == 0 || effects.get(count).call != effects.get(count - 1).call)
        .toArray();
  }

  /**
   * The state with the effects from {@code from} up to {@code to} too, and all that they require.
   */
  public BitSet with(BitSet persisted, int from, int to) {
    BitSet more = (BitSet) persisted.clone();
    more.set(from, to);
    return closed(effects, more);
  }

  /** Adds to the set all that its effects require. */
  static BitSet closed(List<Effect> effects, BitSet set) {
    for (int i = set.length() - 1; i >= 0; i = set.previousSetBit(i - 1)) {
      for (Effect earlier : effects.get(i).requires) {
        set.set(earlier.index);
      }
    }
    return set;
  }

  public boolean isPossible(Point point, BitSet persisted) {
    return with(persisted, 0, 0).equals(persisted)
        && effects.subList(0, point.effects()).stream()
            .allMatch(effect -> effect.durableAt > point.syncs() || persisted.get(effect.index));
  }

  /** The call that made the last of so many effects. */
  public Optional<CallSite> lastCall(int count) {
    return count == 0 ? Optional.empty() : Optional.of(effects.get(count - 1).site);
  }

  /** The calls that lost something in a state, with what they lost. */
  public List<String> losses(Point point, BitSet persisted) {
    List<String> losses = new ArrayList<>();
    int[] ends = callEnds(0, point.effects());
    for (int call = 1; call < ends.length; call++) {
      List<Effect> lost =
          effects.subList(ends[call - 1], ends[call]).stream()
              .filter(effect -> !persisted.get(effect.index))
              .toList();
      if (!lost.isEmpty()) {
        CallSite site = lost.get(0).site;
        String bytes =
            lost.stream()
                .map(effect -> effect.change)
                .filter(Change.Data.class::isInstance)
                .map(Change.Data.class::cast)
                .findFirst()
                .map(data -> " (from byte " + data.offset() + ")")
                .orElse("");
        String what =
            lost.stream()
                .map(
                    effect ->
                        effect.words.get()
                            + (effect.change instanceof Change.Data ? bytes : "")
                            + (effect.abandoned ? ", given up by a failed fsync" : ""))
                .distinct()
                .collect(Collectors.joining(" and "));
        losses.add(site.call() + ", which " + what + site.where());
      }
    }
    return losses;
  }
}
