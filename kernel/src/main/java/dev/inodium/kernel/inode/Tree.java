package dev.inodium.kernel.inode;

import dev.inodium.kernel.machine.Clock;
import java.util.function.Consumer;

/**
 * The few primitive changes that all calls are made of. They keep link counts, space and time
 * stamps right, and tell the listeners. They check no permission, and fail only for lack of space,
 * before they change anything.
 */
public final class Tree {
  private final Clock clock;
  private final Listeners listeners = new Listeners();
  private final Namespace names;
  private final Contents contents;
  private final Attributes attributes;

  public Tree(Clock clock) {
    this.clock = clock;
    this.names = new Namespace(clock, listeners);
    this.contents = new Contents(clock, listeners);
    this.attributes = new Attributes(clock, listeners);
  }

  /** Adds, removes and moves entries. */
  public Namespace names() {
    return names;
  }

  /** Writes and resizes regular files. */
  public Contents contents() {
    return contents;
  }

  /** Sets mode, owner, times and extended attributes. */
  public Attributes attributes() {
    return attributes;
  }

  public Clock clock() {
    return clock;
  }

  /** Tells the listeners of something that changes nothing in memory, such as a sync. */
  public void announce(Consumer<MutationListener> event) {
    for (MutationListener listener : listeners.all) {
      event.accept(listener);
    }
  }

  public void addListener(MutationListener listener) {
    listeners.add(listener);
  }

  public void removeListener(MutationListener listener) {
    listeners.remove(listener);
  }

  /** Tells the listeners that a file system is gone. */
  public void unmounted(Volume volume) {
    for (MutationListener listener : listeners.all) {
      listener.unmounted(volume);
    }
  }
}
