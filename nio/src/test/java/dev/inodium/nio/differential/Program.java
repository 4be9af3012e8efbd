package dev.inodium.nio.differential;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Steps to run on a small tree. */
record Program(Topic topic, List<Program.Move> moves) {
  /** An operation, and the seed of its arguments. */
  record Move(Operation operation, long seed) {}

  /** Programs on all topics, half of them on everything at once. */
  static Arbitrary<Program> any() {
    return Arbitraries.oneOf(on(Topic.EVERYTHING), onAnyTopic());
  }

  static Arbitrary<Program> onAnyTopic() {
    return Arbitraries.oneOf(Stream.of(Topic.values()).map(Program::on).toList());
  }

  private static Arbitrary<Program> on(Topic topic) {
    return on(topic, topic.operations());
  }

  static Arbitrary<Program> on(Topic topic, List<Operation> operations) {
    // A step shrinks by going away, since a smaller seed is no simpler.
    Arbitrary<Move> move =
        Arbitraries.randomValue(
            random ->
                new Move(operations.get(random.nextInt(operations.size())), random.nextLong()));
    return move.list()
        .ofMinSize(1)
        .ofMaxSize(40)
        .withSizeDistribution(net.jqwik.api.RandomDistribution.uniform())
        .withoutEdgeCases()
        .map(moves -> new Program(topic, moves));
  }

  /** A line for each step with its outcome, and then for each file that is left. */
  List<String> run(World world) throws IOException {
    List<String> lines = new ArrayList<>();
    try (world) {
      world.layOut();
      for (Move move : moves) {
        Dice dice = new Dice(move.seed, topic.usesMounts());
        String outcome = world.outcome(() -> move.operation.body().run(world, dice));
        lines.add(move.operation.name() + dice + " = " + outcome);
      }
      lines.addAll(world.dismantle());
    }
    return lines;
  }

  @Override
  public String toString() {
    return moves.size() + " steps on " + topic.title;
  }
}
