package dev.inodium.jqwik;

import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixSystem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Takes the status of every file between calls. Looking reads the files, so it takes the access
 * times that it caused itself out again.
 */
final class Observer {
  private record Identity(long dev, long ino, Timespec birth) {}

  /**
   * The last look at a file: its access time as the calls left it and as it was found, and after
   * which tick.
   */
  private record Look(Timespec atime, Timespec found, int epoch) {}

  private final UnixSystem system;
  private final List<Timespec> ticks = new ArrayList<>();
  private final Map<Identity, Look> looks = new HashMap<>();

  Observer(UnixSystem system) {
    this.system = system;
  }

  void tick() throws ErrnoException {
    ticks.add(system.tick());
  }

  /** There must be a tick before each look. */
  SortedMap<String, Stat> look() throws ErrnoException {
    int epoch = ticks.size() - 1;
    SortedMap<String, Stat> files = new TreeMap<>();
    for (TreeEntry entry : system.dump()) {
      Stat stat = entry.stat();
      Identity identity = new Identity(stat.dev(), stat.ino(), stat.btime());
      Look last = looks.get(identity);
      Timespec atime =
          last != null && (last.epoch() == epoch || isOwn(stat.atime(), last))
              ? last.atime()
              : stat.atime();
      looks.put(identity, new Look(atime, stat.atime(), epoch));
      files.put(
          entry.path().toString(),
          new Stat(
              stat.dev(),
              stat.ino(),
              stat.type(),
              stat.mode(),
              stat.nlink(),
              stat.uid(),
              stat.gid(),
              stat.rdev(),
              stat.size(),
              stat.blksize(),
              stat.blocks(),
              atime,
              stat.mtime(),
              stat.ctime(),
              stat.btime()));
    }
    return Collections.unmodifiableSortedMap(files);
  }

  /** Whether nothing but looking has touched an access time since the last look. */
  private boolean isOwn(Timespec time, Look last) {
    return time.equals(last.found())
        || (time.compareTo(ticks.get(last.epoch())) >= 0
            && time.compareTo(ticks.get(last.epoch() + 1)) < 0);
  }
}
