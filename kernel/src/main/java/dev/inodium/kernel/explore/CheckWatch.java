package dev.inodium.kernel.explore;

import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;

/**
 * Notices if the checks never make a call, as when they look at the real disk. That is said, but is
 * no gap, since a check may be empty on purpose.
 */
final class CheckWatch {
  private volatile boolean hasRun;
  private volatile boolean hasCalled;

  /** Watches one check. */
  final class Watch implements Interceptor {
    private volatile boolean isChecking;

    @Override
    public Result intercept(UnixProcess process, Call call) {
      if (isChecking) {
        hasCalled = true;
      }
      return call.invoke(process);
    }

    <T> Action<T> around(Action<T> check) {
      return files -> {
        hasRun = true;
        isChecking = true;
        try {
          check.run(files);
        } finally {
          isChecking = false;
        }
      };
    }

    /** None once the answer is known, since an interceptor slows every call. */
    Interceptor[] interceptors() {
      return hasCalled ? new Interceptor[0] : new Interceptor[] {this};
    }
  }

  Watch begin() {
    return new Watch();
  }

  boolean wereIdle() {
    return hasRun && !hasCalled;
  }
}
