package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.tools.trace.CallSite;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The effects so far, the calls that made them, and which sync made each durable. */
final class EffectLog {
  /** With its share of the recording and of one state, an effect takes about this much heap. */
  private static final int HEAP_PER_EFFECT = 256;

  final List<Effect> effects = new ArrayList<>();
  final List<Operation> operations = new ArrayList<>();
  final List<Point> points = new ArrayList<>();

  private final long mostEffects =
      Math.max(1_000_000, Math.min(1 << 28, Runtime.getRuntime().maxMemory() / HEAP_PER_EFFECT));
  private final Supplier<List<Point.Mount>> mounts;
  private final Supplier<CallSite> caller;
  private @Nullable Operation operation;
  private int syncs;
  private int marks;

  /** The effects before this one have been through a sync of everything. */
  private int allSyncedTo;

  EffectLog(Supplier<List<Point.Mount>> mounts, Supplier<CallSite> caller) {
    this.mounts = mounts;
    this.caller = caller;
  }

  /** The one that is under way, which begins with its first effect. */
  Operation operation() {
    if (operation == null) {
      operation = new Operation(operations.size(), caller.get(), points.size(), effects.size());
      operations.add(operation);
    }
    return operation;
  }

  void endOperation() {
    operation = null;
  }

  Effect add(Change change, Node node) {
    Effect effect = new Effect(effects.size(), change, node, operation());
    effects.add(effect);
    effect.operation.to = effects.size();
    return effect;
  }

  boolean isFull() {
    return effects.size() > mostEffects;
  }

  void requireNotFull() {
    if (isFull()) {
      throw new IllegalArgumentException(
          "the workload makes more than "
              + mostEffects
              + " changes, the most for this heap, and each sector written is one or two; prepare"
              + " large files in the set-up, tear at 4096 bytes, or give the JVM more heap");
    }
  }

  /** The {@link Moment#order} of the present. */
  int now() {
    return points.size() + effects.size();
  }

  void mark() {
    addPoint();
    marks++;
  }

  void addPoint() {
    List<Point.Mount> present = mounts.get();
    List<Point.Mount> last = points.isEmpty() ? List.of() : points.get(points.size() - 1).mounts();
    points.add(new Point(effects.size(), syncs, marks, present.equals(last) ? last : present));
  }

  void makeAllDurable() {
    makeDurable(effects.subList(allSyncedTo, effects.size()));
    allSyncedTo = effects.size();
  }

  void makeDurable(List<Effect> covered) {
    Deque<Effect> pending = new ArrayDeque<>();
    for (Effect effect : covered) {
      if (effect.durableAt == Effect.NEVER && !effect.abandoned) {
        pending.add(effect);
      }
    }
    if (pending.isEmpty()) {
      return;
    }
    // The most that can be lost is lost just before a sync returns.
    addPoint();
    syncs++;
    while (!pending.isEmpty()) {
      Effect effect = pending.pop();
      if (effect.durableAt == Effect.NEVER) {
        effect.durableAt = syncs;
        Collections.addAll(pending, effect.requires);
      }
    }
  }
}
