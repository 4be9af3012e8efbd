package dev.inodium.kernel.tools.crash;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The states in which one call is lost, with what requires it, and all else is kept. Each call is
 * lost at the next few points, at the next sync, and at the last point at which it can be.
 */
final class SingleLosses {
  private static final int NEXT_POINTS = 4;

  private final Search search;
  private final Recording recording;

  /** For each point, the operations to lose there. */
  private final IntGroups candidates;

  SingleLosses(Search search, int firstPoint) {
    this.search = search;
    this.recording = search.recording;
    List<Point> points = recording.points;
    int[] nextSync = new int[points.size()];
    for (int point = points.size() - 1; point >= 0; point--) {
      boolean isSync =
          point == points.size() - 1 || points.get(point + 1).syncs() > points.get(point).syncs();
      nextSync[point] = isSync ? point : nextSync[point + 1];
    }
    candidates =
        IntGroups.of(
            points.size(),
            pairs -> {
              for (Operation operation : recording.operations) {
                int last =
                    effectsOf(operation).stream()
                        .mapToInt(recording::lastOpenPoint)
                        .max()
                        .orElse(-1);
                IntStream.concat(
                        IntStream.range(operation.point, operation.point + NEXT_POINTS),
                        IntStream.of(nextSync[operation.point], last))
                    .filter(
                        point -> point >= Math.max(firstPoint, operation.point) && point <= last)
                    .distinct()
                    .forEach(point -> pairs.add(point, operation.number));
              }
            });
  }

  long expected() {
    return IntStream.range(0, recording.points.size()).mapToLong(candidates::size).sum()
        * (recording.disk.showsStaleBytes() ? 3 : 2);
  }

  void run(Predicate<Operation> wanted) {
    for (int point = 0; point < recording.points.size(); point++) {
      Set<Operation> left = new HashSet<>();
      for (int i = 0; i < candidates.size(point); i++) {
        left.add(recording.operations.get(candidates.get(point, i)));
      }
      left.removeIf(wanted.negate());
      if (left.isEmpty()) {
        continue;
      }
      search.cursor.moveTo(recording.endOf(point));
      for (int i = 0; i < candidates.size(point); i++) {
        Operation operation = recording.operations.get(candidates.get(point, i));
        if (left.contains(operation)
            && operation.sectors() > 0
            && operation.sectorsTo < operation.to) {
          // Without its new size an append takes later calls along, and without only its data none.
          search.setLost(operation.sectorsFrom, operation.sectorsTo, point, true);
          search.offer(operation);
          search.setLost(operation.sectorsFrom, operation.sectorsTo, point, false);
        }
      }
      for (int i = candidates.size(point) - 1; i >= 0; i--) {
        Operation operation = recording.operations.get(candidates.get(point, i));
        if (left.remove(operation)) {
          followChain(operation, left, point);
        }
      }
    }
  }

  /**
   * Goes on to a call that this one requires. Losing that loses all that is lost already, so a
   * journal or a run of appends costs one step for each call, and not its whole length.
   */
  private void followChain(Operation latest, Set<Operation> left, int point) {
    search.setLost(latest.from, latest.to, point, true);
    for (Operation operation = latest; operation != null; ) {
      search.offer(operation);
      Operation next = null;
      for (Effect effect : effectsOf(operation)) {
        for (Effect earlier : effect.requires) {
          if (left.contains(earlier.operation)
              && (next == null || earlier.operation.number > next.number)) {
            next = earlier.operation;
          }
        }
      }
      if (next != null) {
        left.remove(next);
        search.setLost(next.from, next.to, point, true);
      }
      search.setLost(operation.from, operation.to, point, false);
      operation = next;
    }
  }

  private List<Effect> effectsOf(Operation operation) {
    return recording.effects.subList(operation.from, operation.to);
  }
}
