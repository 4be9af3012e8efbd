package dev.inodium.kernel.tools.crash;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A part of one call's work that reaches the disk whole or not at all. */
final class Effect {
  static final int NEVER = Integer.MAX_VALUE;

  private static final Effect[] NONE = {};

  /** Its place in the recording. Whatever it requires has a lower one. */
  final int index;

  final Change change;

  /** The inode that it changes, or for a change of names the one that is named. */
  final Node node;

  final Operation operation;

  Effect[] requires = NONE;

  /** The number of the sync that made it durable. */
  int durableAt = NEVER;

  /** Its writeback failed, so no later sync covers it. */
  boolean abandoned;

  Effect(int index, Change change, Node node, Operation operation) {
    this.index = index;
    this.change = change;
    this.node = node;
    this.operation = operation;
  }

  void require(@Nullable Effect earlier) {
    if (earlier != null && earlier != this) {
      requireAll(List.of(earlier));
    }
  }

  void requireAll(List<Effect> earlier) {
    int known = requires.length;
    requires = Arrays.copyOf(requires, known + earlier.size());
    for (Effect effect : earlier) {
      requires[known++] = effect;
    }
  }

  Change.Data data() {
    return (Change.Data) change;
  }

  /** The size that a {@code Grow} or a {@code Resize} sets. */
  long size() {
    return change instanceof Change.Grow grow ? grow.size() : ((Change.Resize) change).size();
  }
}
