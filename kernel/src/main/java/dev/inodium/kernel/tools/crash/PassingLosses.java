package dev.inodium.kernel.tools.crash;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The states in which one call is lost and the crash comes before the end of its stretch, since a
 * later call may hide the harm. A short stretch gets every such state. In a long one the crash
 * comes around the next few calls on the same file, and after the next few of any kind.
 */
final class PassingLosses {
  private static final int SHORT = 40;
  private static final int NEXT = 3;

  /** On ext4, losing a call costs as much as there are later ones. */
  private static final int FURTHEST = 4096;

  private final Search search;
  private final Recording recording;

  /** For each operation, the earlier ones to lose in a crash just after it. */
  private final IntGroups candidates;

  PassingLosses(Search search, int firstPoint) {
    this.search = search;
    this.recording = search.recording;
    List<Operation> operations = recording.operations;
    int[] inStretch = new int[recording.points.size()];
    int[] nextOnFile = new int[operations.size()];
    Map<Node, Integer> next = new HashMap<>();
    for (int i = operations.size() - 1; i >= 0; i--) {
      inStretch[operations.get(i).point]++;
      nextOnFile[i] =
          Objects.requireNonNullElse(next.put(fileOf(operations.get(i)), i), operations.size());
    }
    candidates =
        IntGroups.of(
            operations.size(),
            pairs -> {
              for (Operation lost : operations) {
                int onFile = nextOnFile[lost.number];
                IntStream.Builder crashes = IntStream.builder();
                IntStream.rangeClosed(1, inStretch[lost.point] <= SHORT ? SHORT : NEXT)
                    .forEach(i -> crashes.add(lost.number + i));
                for (int i = 0;
                    i < NEXT && onFile < operations.size();
                    i++, onFile = nextOnFile[onFile]) {
                  crashes.add(onFile - 1).add(onFile);
                }
                crashes
                    .build()
                    .distinct()
                    .filter(
                        after ->
                            after > lost.number
                                && after < Math.min(operations.size(), lost.number + FURTHEST))
                    .mapToObj(operations::get)
                    .filter(after -> after.point >= firstPoint && !onlyGoesOn(lost, after))
                    .forEach(after -> pairs.add(after.number, lost.number));
              }
            });
  }

  private Node fileOf(Operation operation) {
    return recording.effects.get(operation.from).node;
  }

  /** In a run of appends, losing one is the same as crashing before it. */
  private boolean onlyGoesOn(Operation lost, Operation after) {
    return lost.sectorsTo < lost.to
        && lost.sectors() > 0
        && after.sectors() > 0
        && fileOf(lost) == fileOf(after);
  }

  long expected() {
    return IntStream.range(0, recording.operations.size()).mapToLong(candidates::size).sum();
  }

  void run(Predicate<Operation> wanted) {
    for (Operation after : recording.operations) {
      for (int i = 0; i < candidates.size(after.number); i++) {
        Operation lost = recording.operations.get(candidates.get(after.number, i));
        if (wanted.test(lost) && recording.isOpen(recording.effects.get(lost.from), after.point)) {
          search.cursor.moveTo(new Moment(after.point, after.to));
          search.setLost(lost.from, lost.to, after.point, true);
          search.offer(lost);
          search.setLost(lost.from, lost.to, after.point, false);
        }
      }
    }
  }
}
