package dev.inodium.kernel;

import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.tools.trace.TraceRecorder;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.notation.Interceptor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The calls that a kernel has served, as a script that {@code inodium check} replays. The same seed
 * and system calls give the same text on any JDK. Give it to {@link Kernel.Builder#trace}.
 */
public final class Trace {
  private volatile @Nullable TraceRecorder recorder;

  /** An empty trace. */
  public Trace() {}

  Interceptor attach(Internals internals, SystemConfig config, @Nullable Snapshot origin) {
    if (recorder != null) {
      throw new IllegalStateException("this trace already belongs to a kernel");
    }
    TraceRecorder started =
        new TraceRecorder(internals, config, origin == null ? List.of() : origin.image());
    recorder = started;
    return started;
  }

  /**
   * Adds a comment, which shows where in a test the calls belong. Before the kernel is built it
   * does nothing.
   */
  public void note(String text) {
    TraceRecorder present = recorder;
    if (present != null) {
      present.note(text);
    }
  }

  /**
   * The script so far. If the kernel started from a snapshot, it begins with calls that rebuild
   * those files.
   */
  public String script() {
    TraceRecorder present = recorder;
    return present == null ? "" : present.script();
  }

  /** The same as {@link #script}. */
  @Override
  public String toString() {
    return script();
  }
}
