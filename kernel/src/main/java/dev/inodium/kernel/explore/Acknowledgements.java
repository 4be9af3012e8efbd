package dev.inodium.kernel.explore;

import java.util.List;

/**
 * What a workload has promised its users: a commit that returned, a message that was answered.
 * After a crash, the check gets those made before it and can demand them.
 */
public final class Acknowledgements {
  private final List<String> made;
  private final Runnable onAdd;

  Acknowledgements(List<String> made, Runnable onAdd) {
    this.made = made;
    this.onAdd = onAdd;
  }

  /** Promises that, from now on, whatever the label stands for survives a crash. */
  public synchronized void add(String label) {
    onAdd.run();
    made.add(label);
  }

  /** Whether this was promised. */
  public synchronized boolean contains(String label) {
    return made.contains(label);
  }

  /** Everything that was promised, in order. */
  public synchronized List<String> all() {
    return List.copyOf(made);
  }

  @Override
  public String toString() {
    return all().toString();
  }
}
