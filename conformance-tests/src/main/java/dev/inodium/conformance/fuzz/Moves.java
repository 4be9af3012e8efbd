package dev.inodium.conformance.fuzz;

import dev.inodium.vfs.notation.Call;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** Ways to take a turn, each with a weight. */
final class Moves {
  /** Makes the calls of one turn: nearly always one. */
  interface Move {
    List<Call> make(Turn turn);
  }

  private final List<Move> weighted = new ArrayList<>();

  Moves add(int weight, Function<Turn, Call> move) {
    return addSeveral(weight, turn -> List.of(move.apply(turn)));
  }

  Moves addSeveral(int weight, Move move) {
    weighted.addAll(Collections.nCopies(weight, move));
    return this;
  }

  /** Adds a way that plays one of the others. */
  Moves add(int weight, Moves others) {
    return addSeveral(weight, others::play);
  }

  List<Call> play(Turn turn) {
    return turn.dice.pick(weighted).make(turn);
  }
}
