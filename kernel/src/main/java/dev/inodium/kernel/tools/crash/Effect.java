package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.tools.trace.CallSite;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A part of one call's work that reaches the disk whole or not at all. */
final class Effect {
  static final int NEVER = Integer.MAX_VALUE;

  /** Its place in the recording. Whatever it requires has a lower one. */
  final int index;

  final Change change;

  /** The inode that it changes, or for a change of names the one that is named. */
  final Node node;

  /** The number of the call that made it. */
  final int call;

  final CallSite site;

  /** What it does, for people. */
  final Supplier<String> words;

  final List<Effect> requires = new ArrayList<>(2);

  /** The number of the sync that made it durable. */
  int durableAt = NEVER;

  /** Its writeback failed, so no later sync covers it. */
  boolean abandoned;

  Effect(int index, Change change, Node node, int call, CallSite site, Supplier<String> words) {
    this.index = index;
    this.change = change;
    this.node = node;
    this.call = call;
    this.site = site;
    this.words = words;
  }

  void require(@Nullable Effect earlier) {
    if (earlier != null && earlier != this) {
      requires.add(earlier);
    }
  }
}
