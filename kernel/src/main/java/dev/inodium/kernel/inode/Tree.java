package dev.inodium.kernel.inode;

import dev.inodium.kernel.data.PagePool;
import dev.inodium.kernel.machine.Clock;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The few primitive changes that all calls are made of. They keep link counts, space and time
 * stamps right, and tell the listeners. They check no permission, and fail only for lack of space,
 * before they change anything.
 */
public final class Tree {
  private final Clock clock;
  private final Listeners listeners = new Listeners();
  private final Shape shape = new Shape();
  private final Namespace names;
  private final Contents contents;
  private final Attributes attributes;

  public Tree(Clock clock, PagePool pool) {
    this.clock = clock;
    this.names = new Namespace(clock, listeners, pool, shape);
    this.contents = new Contents(clock, listeners, pool);
    this.attributes = new Attributes(clock, listeners, shape);
  }

  /**
   * A number that changes whenever a path to a directory may have come to lead elsewhere, or to
   * need other rights.
   */
  public long shape() {
    return shape.version;
  }

  /** For a mount or an unmount. */
  public void reshaped() {
    shape.version++;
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

  public <L extends MutationListener> Optional<L> findListener(Class<L> type) {
    return Stream.of(listeners.all).filter(type::isInstance).map(type::cast).findFirst();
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

  /** Counts the changes to directories themselves. */
  static final class Shape {
    private long version;

    void changed(Inode inode) {
      version += inode instanceof Directory ? 1 : 0;
    }
  }
}
