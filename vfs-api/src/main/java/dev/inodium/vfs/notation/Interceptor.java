package dev.inodium.vfs.notation;

import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;

/**
 * Stands between a program and a system, and sees each call as data: to record it, change it, or
 * answer it.
 */
@FunctionalInterface
public interface Interceptor {
  /**
   * Gives the result of a call. {@code call.invoke(process)} is what would have happened anyway.
   *
   * @param process the caller in the underlying system, whose calls are not intercepted
   */
  Result intercept(UnixProcess process, Call call);

  /** The system as seen through this interceptor, with every process that is forked from it. */
  default UnixSystem around(UnixSystem system) {
    return new InterceptedSystem(system, this);
  }

  /**
   * One process and its descendants as seen through this interceptor, giving {@code system} as
   * theirs.
   */
  default UnixProcess around(UnixProcess process, UnixSystem system) {
    return InterceptedProcess.of(process, this, system);
  }
}
