package dev.inodium.junit;

import dev.inodium.kernel.Faults;
import dev.inodium.nio.testkit.RecentCalls;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.notation.Interceptor;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** A test or a class, as its disk knows it. */
final class Caller {
  final boolean isTest;
  final boolean allowsLeaks;
  final Thread thread = Thread.currentThread();
  final Faults faults = new Faults();
  final RecentCalls calls = new RecentCalls();

  /** Those that are its alone. */
  final List<PathName> directories = new CopyOnWriteArrayList<>();

  volatile int pid;

  /** Null for the owner of a disk, whose faults are the kernel's. */
  volatile @Nullable Interceptor injector;

  Caller(boolean isTest, boolean allowsLeaks) {
    this.allowsLeaks = allowsLeaks;
    this.isTest = isTest;
  }

  boolean owns(PathName path) {
    return directories.stream()
        .anyMatch(
            directory ->
                path.componentCount() >= directory.componentCount()
                    && path.subpath(0, directory.componentCount(), path.isAbsolute())
                        .equals(directory));
  }
}
