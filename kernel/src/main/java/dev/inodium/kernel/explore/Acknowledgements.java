package dev.inodium.kernel.explore;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a workload has promised its users: a commit that returned, a message that was answered.
 * After a crash, the check gets those made before it and can demand them.
 */
public final class Acknowledgements {
  private final List<String> made;

  /** Where each label comes first, among these and maybe later ones. */
  private final Map<String, Integer> positions;

  /** Null for those that a check is given. */
  private final @Nullable Runnable onAdd;

  private Acknowledgements(
      List<String> made, Map<String, Integer> positions, @Nullable Runnable onAdd) {
    this.made = made;
    this.positions = positions;
    this.onAdd = onAdd;
  }

  static Acknowledgements forWorkload(Runnable onAdd) {
    return new Acknowledgements(new ArrayList<>(), new HashMap<>(), onAdd);
  }

  static Acknowledgements forCheck(List<String> labels) {
    Map<String, Integer> positions = new HashMap<>();
    for (int i = 0; i < labels.size(); i++) {
      positions.putIfAbsent(labels.get(i), i);
    }
    return new Acknowledgements(List.copyOf(labels), positions, null);
  }

  /** Of those for a check, the first so many, in constant time. */
  Acknowledgements first(int count) {
    return new Acknowledgements(made.subList(0, count), positions, null);
  }

  /** Promises that, from now on, whatever the label stands for survives a crash. */
  public synchronized void add(String label) {
    requireNonNull(label, "label");
    if (onAdd == null) {
      throw new IllegalStateException("only the workload can acknowledge");
    }
    onAdd.run();
    positions.putIfAbsent(label, made.size());
    made.add(label);
  }

  /** Whether this was promised. */
  public synchronized boolean contains(String label) {
    return positions.getOrDefault(label, Integer.MAX_VALUE) < made.size();
  }

  /** Everything that was promised, in order. */
  public synchronized List<String> all() {
    return onAdd == null ? made : List.copyOf(made);
  }

  @Override
  public String toString() {
    return all().toString();
  }
}
