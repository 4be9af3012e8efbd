package dev.inodium.nio.jdk;

import dev.inodium.kernel.internal.Internals;
import dev.inodium.vfs.UnixProcess;

/** For calls that the program did not ask for, which no fault, trace or explorer should see. */
public final class Unobserved {
  private Unobserved() {}

  /**
   * The same process past its interceptors. One that has ended, or is of another backend, is
   * itself.
   */
  public static UnixProcess of(UnixProcess process) {
    return Internals.behind(process)
        .flatMap(kernel -> kernel.unobserved(process.pid()))
        .orElse(process);
  }
}
