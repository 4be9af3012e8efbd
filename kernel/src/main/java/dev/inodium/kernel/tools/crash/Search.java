package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.tools.trace.CallSite;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes a cursor through the distinct states of a recording, layer by layer. The order depends on
 * the recording, the bound and the seed alone, so several threads or machines can each run it and
 * take a share.
 */
public final class Search {
  /** Is told of each new state while the cursor is on it. */
  public interface Visitor {
    /** Returns whether to go on. */
    boolean visit(Visit visit);
  }

  /**
   * One distinct state.
   *
   * @param number counts them from 0, which is the starting state
   * @param key stands for its place in the search, and so is the same for runs that wrote other
   *     bytes
   * @param suspect the call that the state was built around
   * @param progress an estimate, from 0 to 1
   */
  public record Visit(
      long number, long key, SearchLayer layer, Optional<CallSite> suspect, double progress) {}

  /**
   * How far a search came.
   *
   * @param unfinished the layer in which the visitor stopped it
   * @param sampled the stretches that had more states than the bound
   */
  public record Coverage(Optional<SearchLayer> unfinished, int sampled) {}

  private static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;

    Stopped() {
      super(null, null, false, false);
    }
  }

  final Recording recording;
  final Cursor cursor;

  private final Visitor visitor;
  private final FingerprintSet seen = new FingerprintSet();
  private SearchLayer layer = SearchLayer.NOTHING_LOST;
  private boolean isFirstPass;
  private long distinct;
  private long offers;
  private long stage;

  /** Counted downwards, since the last layer names its stages by their points. */
  private long layersBegun;

  private long offersBeforeStage;
  private long expected = 1;

  public Search(Recording recording, Cursor cursor, Visitor visitor) {
    this.recording = recording;
    this.cursor = cursor;
    this.visitor = visitor;
  }

  /** All layers. The bound is the most states of the last that one stretch gets. */
  public Coverage run(int bound, long seed) {
    return runFrom(0, bound, seed);
  }

  /** Only the states of a crash after the last call. */
  public Coverage runAtTheEnd(int bound, long seed) {
    return runFrom(recording.points.size() - 1, bound, seed);
  }

  private Coverage runFrom(int firstPoint, int bound, long seed) {
    SingleLosses single = new SingleLosses(this, firstPoint);
    PassingLosses passing = new PassingLosses(this, firstPoint);
    TornWrites torn = new TornWrites(this);
    Combinations rest = new Combinations(this, bound, seed, firstPoint);
    List<Moment> moments =
        recording.moments.stream().filter(moment -> moment.point() >= firstPoint).toList();
    expected =
        recording.isOfKill()
            ? moments.size() + torn.expectedCuts(bound)
            : 5L * moments.size()
                + single.expected()
                + passing.expected()
                + torn.expected()
                + rest.expected();
    // Calls from each place in the code come first, so that a short budget still meets them all.
    Predicate<Operation> first = representatives();
    boolean hasOthers = !recording.operations.stream().allMatch(first);
    try {
      for (int pass = 0; pass < (hasOthers ? 2 : 1); pass++) {
        isFirstPass = pass == 0;
        Predicate<Operation> wanted = isFirstPass ? first : first.negate();
        begin(SearchLayer.NOTHING_LOST);
        sweep(moments, wanted, effect -> false);
        if (recording.isOfKill()) {
          begin(SearchLayer.ALL_LOST_OR_TORN);
          torn.cutAtEnds(wanted);
          continue;
        }
        begin(SearchLayer.ONE_CALL_LOST);
        single.run(wanted);
        passing.run(wanted);
        begin(SearchLayer.ALL_LOST_OR_TORN);
        sweep(moments, wanted, effect -> true);
        sweep(moments, wanted, effect -> effect.change instanceof Change.Data);
        if (recording.disk.showsStaleBytes()) {
          cursor.setStale(true);
          sweep(moments, wanted, effect -> effect.change instanceof Change.Data);
        }
        sweep(
            moments,
            wanted,
            effect -> effect.change instanceof Change.Data || effect.change instanceof Change.Grow);
        torn.tear(wanted, firstPoint);
      }
      isFirstPass = false;
      begin(SearchLayer.THE_REST);
      return new Coverage(
          Optional.empty(), recording.isOfKill() ? torn.cutAnywhere(bound, seed) : rest.run());
    } catch (Stopped stopped) {
      return new Coverage(
          Optional.of(isFirstPass && hasOthers ? SearchLayer.NOTHING_LOST : layer), 0);
    }
  }

  /** The first and the last call from each place. */
  private Predicate<Operation> representatives() {
    Map<Object, Operation> first = new HashMap<>();
    Map<Object, Operation> last = new HashMap<>();
    for (Operation operation : recording.operations) {
      first.putIfAbsent(operation.site.place(), operation);
      last.put(operation.site.place(), operation);
    }
    Set<Operation> chosen = new HashSet<>(first.values());
    chosen.addAll(last.values());
    return chosen::contains;
  }

  /** Crashes after each wanted call, losing every effect of a kind that can be lost then. */
  private void sweep(List<Moment> moments, Predicate<Operation> wanted, Predicate<Effect> isLost) {
    int made = 0;
    int point = 0;
    cursor.moveTo(new Moment(0, 0));
    for (Moment moment : moments) {
      for (; point < moment.point(); point++) {
        for (int i = 0; i < recording.settlingAfter.size(point); i++) {
          cursor.losses.setLost(recording.settlingAfter.get(point, i), false);
        }
      }
      for (; made < moment.effects(); made++) {
        Effect effect = recording.effects.get(made);
        cursor.losses.setLost(made, recording.isOpen(effect, point) && isLost.test(effect));
      }
      Operation last = recording.lastOperation(moment);
      if (last == null || wanted.test(last)) {
        cursor.moveTo(moment);
        offerOne(last);
      }
    }
    cursor.moveTo(CrashState.untouched());
  }

  /** Chooses those of a run of effects that can be lost in a stretch, or takes that back. */
  void setLost(int from, int to, int point, boolean lost) {
    for (Effect effect : recording.effects.subList(from, to)) {
      cursor.losses.setLost(effect.index, lost && recording.isOpen(effect, point));
    }
  }

  long offers() {
    return offers;
  }

  /** Corrects the estimate, once experience has a better one. */
  void expectMore(long count) {
    expected = offers + count;
  }

  private void begin(SearchLayer next) {
    layer = next;
    beginStage(--layersBegun);
  }

  /** Restarts the keys, so that what differs between two runs does not shift all later ones. */
  void beginStage(long name) {
    stage = name;
    offersBeforeStage = offers;
  }

  /**
   * Visits the cursor's state if it is new, with zeros and then with stale bytes where appended
   * data is missing. Returns whether either was new.
   */
  boolean offer(@Nullable Operation suspect) {
    boolean isNew = offerOne(suspect);
    if (cursor.tree().hasUnfilledAppends()) {
      cursor.setStale(true);
      isNew |= offerOne(suspect);
      cursor.setStale(false);
    }
    return isNew;
  }

  private boolean offerOne(@Nullable Operation suspect) {
    long key = Fingerprints.of(stage, offers++ - offersBeforeStage);
    if (!recording.canCrashAt(cursor.moment()) || !seen.add(cursor.fingerprint())) {
      return false;
    }
    Optional<CallSite> site = Optional.ofNullable(suspect).map(operation -> operation.site);
    if (!visitor.visit(
        new Visit(
            distinct++,
            key,
            layer,
            site,
            Math.min(0.99, (double) offers / Math.max(1, expected))))) {
      throw new Stopped();
    }
    return true;
  }
}
