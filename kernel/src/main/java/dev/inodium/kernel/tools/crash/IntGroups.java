package dev.inodium.kernel.tools.crash;

import java.util.function.Consumer;

/** A list of numbers for each of many keys, in two arrays. */
final class IntGroups {
  interface Pairs {
    void add(int key, int value);
  }

  private final int[] starts;
  private final int[] values;

  private IntGroups(int[] starts, int[] values) {
    this.starts = starts;
    this.values = values;
  }

  /** The source is run twice. Each key's values keep its order. */
  static IntGroups of(int keys, Consumer<Pairs> source) {
    int[] starts = new int[keys + 1];
    source.accept((key, value) -> starts[key + 1]++);
    for (int key = 0; key < keys; key++) {
      starts[key + 1] += starts[key];
    }
    int[] values = new int[starts[keys]];
    int[] next = starts.clone();
    source.accept((key, value) -> values[next[key]++] = value);
    return new IntGroups(starts, values);
  }

  int size(int key) {
    return starts[key + 1] - starts[key];
  }

  int get(int key, int position) {
    return values[starts[key] + position];
  }
}
