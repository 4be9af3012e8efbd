package dev.inodium.nio.channel;

import dev.inodium.nio.attribute.FileKey;
import java.nio.channels.OverlappingFileLockException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The locks that one JVM believes it has. The kernel lets a process's locks overlap, so the JDK
 * checks for that itself.
 */
final class LockTable {
  private final Map<FileKey, List<RecordLock>> locks = new HashMap<>();

  synchronized void add(FileKey key, RecordLock lock) {
    List<RecordLock> others = locks.computeIfAbsent(key, unused -> new ArrayList<>());
    if (others.stream().anyMatch(other -> other.overlaps(lock.position(), lock.size()))) {
      throw new OverlappingFileLockException();
    }
    others.add(lock);
  }

  synchronized boolean hasAny(FileKey key) {
    return locks.containsKey(key);
  }

  synchronized void forget(FileKey key, Predicate<RecordLock> which) {
    locks.computeIfPresent(
        key,
        (unused, held) -> {
          held.removeIf(which);
          return held.isEmpty() ? null : held;
        });
  }

  /**
   * Those taken through other channels stay valid in Java's eyes, although closing drops them too.
   */
  void forgetAll(FileKey key, OpenFile file) {
    forget(key, lock -> lock.file == file);
  }
}
