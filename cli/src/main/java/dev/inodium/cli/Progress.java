package dev.inodium.cli;

import java.util.function.Supplier;

/**
 * One line on a terminal that says how far long work has come. Elsewhere, and for short work, it
 * shows nothing.
 */
final class Progress implements AutoCloseable {
  private static final long INTERVAL_NANOS = 250_000_000;
  private static final String ERASE_LINE = "\r\u001b[K";

  private final Streams streams;
  private long lastShown = System.nanoTime();
  private boolean visible;

  Progress(Streams streams) {
    this.streams = streams;
  }

  void show(Supplier<String> text) {
    if (streams.errIsTerminal() && System.nanoTime() - lastShown >= INTERVAL_NANOS) {
      streams.out().flush();
      streams.err().append(ERASE_LINE).append(text.get()).flush();
      lastShown = System.nanoTime();
      visible = true;
    }
  }

  /** Makes way for output. */
  void clear() {
    if (visible) {
      streams.err().append(ERASE_LINE).flush();
    }
    visible = false;
  }

  @Override
  public void close() {
    clear();
  }
}
