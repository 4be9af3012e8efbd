package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.tools.saved.Reboot;
import dev.inodium.kernel.tools.trace.CallSite;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The effects of one workload, indexed for the search. Never changed, so threads can share it. */
public final class Recording {
  /**
   * What the recorder could not see.
   *
   * @param threads how many made changes, in an order that another run need not repeat
   * @param hasStores whether there were stores to mappings, which are seen only at calls
   * @param hasLateStores whether some were seen several calls late
   * @param hidesForce whether a mapping could be forced unseen
   * @param uncertain the moments, by their order, at which it is not known which stores were made
   */
  public record Blindness(
      int threads,
      boolean hasStores,
      boolean hasLateStores,
      boolean hidesForce,
      BitSet uncertain) {}

  final Disk disk;
  final Nodes nodes;
  final Reboot reboot;
  final List<Effect> effects;
  final List<Operation> operations;
  final List<Point> points;

  /** The start, and the time after each operation, sync and acknowledgement. */
  final List<Moment> moments = new ArrayList<>();

  /** For each effect, those that require it. */
  final IntGroups dependents;

  /** For each point, the effects whose loss can show there for the last time. */
  final IntGroups settlingAfter;

  final long lastInodeNumber;

  private final int[] lastOpenPoint;
  private final Blindness blindness;

  Recording(Disk disk, Nodes nodes, EffectLog log, Reboot reboot, Blindness blindness) {
    this.disk = disk;
    this.nodes = nodes;
    this.reboot = reboot;
    this.effects = log.effects;
    this.operations = log.operations;
    this.points = log.points;
    this.blindness = blindness;
    this.lastInodeNumber =
        nodes.all.stream().mapToLong(node -> node.base.number()).max().orElseThrow();
    this.lastOpenPoint = lastOpenPoints();
    this.dependents =
        IntGroups.of(
            effects.size(),
            pairs -> {
              for (Effect effect : effects) {
                for (Effect earlier : effect.requires) {
                  pairs.add(earlier.index, effect.index);
                }
              }
            });
    this.settlingAfter =
        IntGroups.of(
            points.size(),
            pairs -> {
              for (Effect effect : effects) {
                if (isOpen(effect, effect.operation.point)) {
                  pairs.add(lastOpenPoint(effect), effect.index);
                }
              }
            });
    int next = 0;
    for (int point = 0; point < points.size(); point++) {
      moments.add(new Moment(point, point == 0 ? 0 : points.get(point - 1).effects()));
      for (; next < operations.size() && operations.get(next).point == point; next++) {
        moments.add(new Moment(point, operations.get(next).to));
      }
    }
  }

  private int[] lastOpenPoints() {
    // The last point before each sync returns.
    int[] before = new int[points.get(points.size() - 1).syncs() + 2];
    before[0] = -1;
    for (int point = 0; point < points.size(); point++) {
      before[points.get(point).syncs() + 1] = point;
    }
    int[] goneAt = nodes.all.stream().mapToInt(Node::goneAt).toArray();
    int[] last = new int[effects.size()];
    for (Effect effect : effects) {
      int settled =
          effect.change instanceof Change.Names
              ? effect.durableAt
              : Math.min(effect.durableAt, goneAt[effect.node.id]);
      last[effect.index] = before[Math.min(settled, before.length - 1)];
    }
    return last;
  }

  int lastOpenPoint(Effect effect) {
    return lastOpenPoint[effect.index];
  }

  /** Whether it can be lost in that stretch: it is not durable, nor its file gone for good. */
  boolean isOpen(Effect effect, int point) {
    return point <= lastOpenPoint(effect);
  }

  Moment endOf(int point) {
    return new Moment(point, points.get(point).effects());
  }

  /** Whether a crash loses nothing that was done, since only a process dies. */
  public boolean isOfKill() {
    return disk instanceof PageCache;
  }

  /** Whether the files at the moment are known, as far as the model needs them to be. */
  boolean canCrashAt(Moment moment) {
    return !isOfKill() || !blindness.uncertain().get(moment.order());
  }

  public boolean isEmpty() {
    return effects.isEmpty();
  }

  public int stretches() {
    return points.size();
  }

  public Blindness blindness() {
    return blindness;
  }

  /** How many acknowledgements had been made. */
  public int marksAt(Moment moment) {
    return points.get(moment.point()).marks();
  }

  public boolean has(Moment moment) {
    return moment.point() < points.size()
        && moment.effects() <= points.get(moment.point()).effects();
  }

  /**
   * Whether the model allows it: nothing durable is lost, and nothing that is kept needs a loss.
   */
  public boolean isPossible(CrashState state) {
    Point point = points.get(state.moment().point());
    BitSet lost = state.lost();
    return lost.length() <= state.moment().effects()
        // A kill can only cut short the call that it interrupts.
        && (!isOfKill()
            || lost.isEmpty()
            || effects.get(lost.nextSetBit(0)).operation.equals(lastOperation(state.moment())))
        && effects.subList(0, point.effects()).stream()
            .allMatch(
                effect ->
                    (lost.get(effect.index) || effect.index >= state.moment().effects())
                        ? effect.durableAt > point.syncs()
                        : Arrays.stream(effect.requires)
                            .noneMatch(earlier -> lost.get(earlier.index)));
  }

  @Nullable Operation lastOperation(Moment moment) {
    return moment.effects() == 0 ? null : effects.get(moment.effects() - 1).operation;
  }

  /** The last call that changed something before the moment. */
  public Optional<CallSite> lastCall(Moment moment) {
    return Optional.ofNullable(lastOperation(moment)).map(operation -> operation.site);
  }

  /** The call to blame: the first that lost something, or else the last that was made. */
  public Optional<CallSite> culprit(CrashState state) {
    int first = state.lost().nextSetBit(0);
    return first < 0 ? lastCall(state.moment()) : Optional.of(effects.get(first).operation.site);
  }

  /** The calls that lost something in a state, with what they lost. */
  public List<String> losses(CrashState state) {
    List<String> losses = new ArrayList<>();
    BitSet lost = state.lost();
    for (int first = lost.nextSetBit(0); first >= 0; ) {
      Operation operation = effects.get(first).operation;
      Set<String> what = new LinkedHashSet<>();
      String fromByte = null;
      for (; first >= 0 && first < operation.to; first = lost.nextSetBit(first + 1)) {
        Effect effect = effects.get(first);
        if (fromByte == null && effect.change instanceof Change.Data data) {
          fromByte = " (from byte " + data.offset() + ")";
        }
        what.add(
            words(effect)
                + (effect.change instanceof Change.Data ? fromByte : "")
                + (effect.abandoned ? ", given up by a failed fsync" : ""));
      }
      losses.add(
          operation.site.call() + ", which " + String.join(" and ", what) + operation.site.where());
    }
    return losses;
  }

  private static String words(Effect effect) {
    String path = effect.operation.path;
    if (effect.change instanceof Change.Names names) {
      return names.words();
    }
    if (effect.change instanceof Change.Resize resize) {
      return "sets the size of " + path + " to " + resize.size();
    }
    if (effect.change instanceof Change.Punch) {
      return "punches a hole in " + path;
    }
    if (effect.change instanceof Change.SetMetadata) {
      return "sets the attributes of " + path;
    }
    return (effect.change instanceof Change.Grow ? "extends " : "writes to ") + path;
  }
}
