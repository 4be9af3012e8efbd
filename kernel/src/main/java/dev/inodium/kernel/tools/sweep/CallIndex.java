package dev.inodium.kernel.tools.sweep;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The calls of a recorded run, and how to find each again, going by what a second run repeated. */
public final class CallIndex {
  private final List<SeenCall> calls;
  private final Map<Precision, int[]> occurrences = new EnumMap<>(Precision.class);

  /** For each place, the greatest precision at which both runs made the same calls there. */
  private final Map<SeenCall, Precision> stable = new HashMap<>();

  private boolean runsAgree = true;

  public CallIndex(List<SeenCall> calls, List<SeenCall> again) {
    this.calls = calls;
    for (Precision precision : Precision.values()) {
      Map<SeenCall, Integer> counts = new HashMap<>();
      occurrences.put(
          precision,
          calls.stream()
              .mapToInt(call -> counts.merge(call.at(precision), 1, Integer::sum))
              .toArray());
      again.forEach(call -> counts.merge(call.at(precision), -1, Integer::sum));
      Set<SeenCall> differing = new HashSet<>();
      counts.forEach(
          (call, surplus) -> {
            if (surplus != 0) {
              differing.add(call.at(Precision.PLACE));
            }
          });
      for (SeenCall call : counts.keySet()) {
        if (!differing.contains(call.at(Precision.PLACE))) {
          stable.putIfAbsent(call.at(Precision.PLACE), precision);
        }
      }
      runsAgree = differing.isEmpty();
    }
  }

  /** Whether both runs made as many calls at each place. */
  public boolean runsAgree() {
    return runsAgree;
  }

  /** Ways to find a call, best first. A later one may find another call that is like it. */
  public List<Aim> aimsAt(int position) {
    SeenCall call = calls.get(position);
    Precision best = stable.getOrDefault(call.at(Precision.PLACE), Precision.PLACE);
    List<Aim> aims = new ArrayList<>();
    for (Precision precision : EnumSet.range(best, Precision.PLACE)) {
      aims.add(
          new Aim(
              call.at(precision), precision, requireNonNull(occurrences.get(precision))[position]));
    }
    return aims;
  }
}
