package dev.inodium.nio.channel;

import dev.inodium.nio.attribute.FileKey;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Unmaps the writable mappings of one file system whose buffers are garbage. The JDK does that at
 * any collection. Here it waits until they take much memory, so that smaller programs make the same
 * calls on every run.
 */
final class WritableMappings {
  private static final long LEAST_LIMIT = Runtime.getRuntime().maxMemory() / 16;

  private record Mapping(FileKey file, Region region, Closeable unmap) {}

  private final LockTable locks;
  private final List<Mapping> all = new ArrayList<>();
  private long bytes;
  private long limit = LEAST_LIMIT;

  WritableMappings(LockTable locks) {
    this.locks = locks;
  }

  synchronized void add(FileKey file, Region region, Closeable unmap) {
    all.add(new Mapping(file, region, unmap));
    bytes += region.size();
  }

  void makeRoom(int wanted) throws IOException {
    for (Mapping garbage : takeGarbage(wanted)) {
      garbage.unmap.close();
    }
  }

  private synchronized List<Mapping> takeGarbage(int wanted) {
    if (all.isEmpty() || bytes + wanted <= limit) {
      return List.of();
    }
    System.gc();
    List<Mapping> garbage = new ArrayList<>();
    // Closing a mapping's descriptor would drop the process's locks on the file.
    all.removeIf(
        each -> each.region.isAbandoned() && !locks.hasAny(each.file) && garbage.add(each));
    bytes -= garbage.stream().mapToLong(each -> each.region.size()).sum();
    limit = Math.max(LEAST_LIMIT, 2 * bytes);
    return garbage;
  }
}
