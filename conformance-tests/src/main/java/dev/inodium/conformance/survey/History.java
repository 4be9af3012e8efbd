package dev.inodium.conformance.survey;

import dev.inodium.vfs.Stat;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a script has done so far that can show as a difference later. */
final class History {
  private record Inode(long dev, long ino) {
    static Inode of(Stat stat) {
      return new Inode(stat.dev(), stat.ino());
    }
  }

  private final Map<Difference, Set<Inode>> touched = new EnumMap<>(Difference.class);
  private final Map<Inode, Inode> realOf = new HashMap<>();
  private final Map<Inode, Inode> latestWith = new HashMap<>();
  private boolean reused;
  private boolean confused;

  /** Notes the file of an event that sets a difference up. */
  void touch(Difference difference, Stat file) {
    touched.computeIfAbsent(difference, unused -> new HashSet<>()).add(Inode.of(file));
  }

  boolean hasTouched(Difference difference, Optional<Stat> file) {
    return file.map(Inode::of)
        .filter(touched.getOrDefault(difference, Set.of())::contains)
        .isPresent();
  }

  boolean hasTouchedAny(Difference difference) {
    return touched.containsKey(difference);
  }

  /** Notes which of the host's inodes stands for which of the emulator's. */
  void pairInodes(Event event) {
    List<Stat> emulated = Event.statuses(event.emulator());
    List<Stat> real = Event.statuses(event.host());
    for (int i = 0; i < Math.min(emulated.size(), real.size()); i++) {
      Inode ours = Inode.of(emulated.get(i));
      Inode theirs = Inode.of(real.get(i));
      Inode known = realOf.putIfAbsent(ours, theirs);
      Inode holder = latestWith.put(theirs, ours);
      reused |= known == null && holder != null;
      confused |= known != null && !(known.equals(theirs) && ours.equals(holder));
    }
  }

  /** Whether a new file has got an old one's number, and no file has changed or shared its own. */
  boolean hasOnlyReusedNumbers() {
    return reused && !confused;
  }
}
