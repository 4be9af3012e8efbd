package dev.inodium.kernel.explore;

import dev.inodium.kernel.tools.runtime.BlindSpots;
import java.util.Optional;

/** What one piece of the user's code sees the files through, until that is closed. */
final class View<T> implements AutoCloseable {
  private final T files;
  private final AutoCloseable resource;
  private boolean closed;

  View(T files, AutoCloseable resource) {
    this.files = files;
    this.resource = resource;
  }

  /** Runs the code, and gives what it threw. */
  Optional<Throwable> attempt(Action<T> action) {
    try {
      action.run(files);
      return Optional.empty();
    } catch (OutOfMemoryError e) {
      throw e;
    } catch (Throwable e) {
      return Optional.of(e);
    }
  }

  Optional<BlindSpots> blindSpots() {
    return resource instanceof BlindSpots blind ? Optional.of(blind) : Optional.empty();
  }

  /** What goes wrong here is no finding about the code, and so ends the exploration. */
  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      resource.close();
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new IllegalStateException("the scenario's view cannot be closed: " + e, e);
    }
  }
}
