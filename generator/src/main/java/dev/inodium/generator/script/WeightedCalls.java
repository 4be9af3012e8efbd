package dev.inodium.generator.script;

import dev.inodium.vfs.notation.Call;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** The calls that a process may make in its turn, each with a weight. */
final class WeightedCalls {
  /** Makes the calls of one turn: nearly always one. */
  interface Move {
    List<Call> make(ArgumentPicker turn);
  }

  private final List<Move> weighted = new ArrayList<>();

  WeightedCalls add(int weight, Function<ArgumentPicker, Call> move) {
    return addSeveral(weight, turn -> List.of(move.apply(turn)));
  }

  WeightedCalls addSeveral(int weight, Move move) {
    weighted.addAll(Collections.nCopies(weight, move));
    return this;
  }

  /** Adds a way that plays one of the others. */
  WeightedCalls add(int weight, WeightedCalls others) {
    return addSeveral(weight, others::play);
  }

  List<Call> play(ArgumentPicker turn) {
    return turn.random.pick(weighted).make(turn);
  }
}
