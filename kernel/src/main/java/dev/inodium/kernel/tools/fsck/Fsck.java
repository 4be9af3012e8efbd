package dev.inodium.kernel.tools.fsck;

import static dev.inodium.vfs.OpenFlags.O_PATH;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.device.Terminal;
import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.file.FileWait;
import dev.inodium.kernel.file.Services;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Fifo;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.inode.Space;
import dev.inodium.kernel.inode.Volume;
import dev.inodium.kernel.inode.Volumes;
import dev.inodium.kernel.inode.Xattrs;
import dev.inodium.kernel.lock.LockOwner;
import dev.inodium.kernel.lock.Range;
import dev.inodium.kernel.lock.RangeLocks;
import dev.inodium.kernel.process.Task;
import dev.inodium.kernel.process.Tasks;
import dev.inodium.kernel.wait.Wait;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Counts everything again from the roots, the processes and the waiting calls, and compares that
 * with the counts that the kernel keeps.
 */
public final class Fsck {
  private final List<String> problems = new ArrayList<>();
  private final Map<Description, Integer> references = new LinkedHashMap<>();
  private final Map<Entry, Integer> holds = new LinkedHashMap<>();
  private final Map<Inode, Found> inodes = new LinkedHashMap<>();
  private final Map<Volume, Totals> totals = new HashMap<>();
  private long heapBytes;

  /** What refers to one inode. */
  private static final class Found {
    int links;
    int heldRemovedEntries;
    int readers;
    int writers;
    final Set<LockOwner> users = new HashSet<>();
  }

  /** What one file system contains. */
  private static final class Totals {
    long pages;
    long inodeRoom;
    long heapBytes;
    int users;
    int writers;
    int orphans;
  }

  private Fsck() {}

  /** Every broken invariant, in words. */
  public static List<String> run(
      Volumes volumes, Tasks tasks, Services services, Terminal terminal) {
    Fsck fsck = new Fsck();
    tasks.living().forEach(fsck::visit);
    for (Wait<?> wait : services.waits().toList()) {
      if (wait instanceof FileWait<?> onFile) {
        fsck.references.merge(onFile.file(), 1, Integer::sum);
      }
    }
    fsck.references.forEach(fsck::check);
    volumes.all().forEach(fsck::visit);
    fsck.holds.forEach(fsck::check);
    fsck.inodes.forEach(fsck::check);
    volumes.all().forEach(fsck::check);
    fsck.expect(
        "the kernel",
        "bytes of memory",
        services.memory().used(),
        fsck.heapBytes + terminal.heapBytes());
    return List.copyOf(fsck.problems);
  }

  private void visit(Task task) {
    hold(task.root().entry());
    hold(task.workingDirectory().entry());
    heapBytes += task.descriptors().heapBytes();
    for (int fd : task.descriptors().numbers()) {
      Description file = requireNonNull(task.descriptors().find(fd));
      references.merge(file, 1, Integer::sum);
      found(file.inode()).users.add(task);
    }
  }

  private void hold(Entry held) {
    for (Entry entry = held; entry != null; ) {
      totals(entry.inode().volume()).users++;
      if (holds.merge(entry, 1, Integer::sum) > 1 || !entry.isRemoved()) {
        return;
      }
      found(entry.inode()).heldRemovedEntries++;
      Directory parent = entry.parent();
      // An inode that never had a place, such as a pipe's, shows one link.
      found(entry.inode()).links += parent == null ? 1 : 0;
      entry = parent == null ? null : parent.entry();
    }
  }

  private void visit(Volume volume) {
    Directory covered = volume.mountPoint();
    if (covered != null) {
      totals(covered.volume()).users++;
    }
    found(volume.root()).links++;
    Deque<Directory> pending = new ArrayDeque<>(List.of(volume.root()));
    while (!pending.isEmpty()) {
      Directory directory = pending.pop();
      found(directory).links++;
      holds.putIfAbsent(directory.entry(), 0);
      List<Entry> entries = directory.entries().toList();
      expect(name(directory), "entries", directory.entries().size(), entries.size());
      for (Entry entry : entries) {
        if (entry.parent() != directory
            || directory.entries().get(entry.name()) != entry
            || entry.inode().volume() != volume) {
          problems.add(entry + " is misplaced in " + name(directory));
        }
        holds.putIfAbsent(entry, 0);
        totals(volume).heapBytes += Entry.heapBytes(entry.name());
        if (found(entry.inode()).links++ == 0 && entry.inode() instanceof Directory child) {
          found(directory).links++;
          pending.push(child);
        }
      }
    }
  }

  private void check(Description file, int count) {
    expect("a description of " + file.entry(), "references", file.references(), count);
    hold(file.entry());
    heapBytes += Description.HEAP_BYTES;
    Found found = found(file.inode());
    found.users.add(file);
    found.readers += file.flags().readable() && !file.flags().has(O_PATH) ? 1 : 0;
    found.writers += file.flags().writable() ? 1 : 0;
  }

  private void check(Entry entry, int count) {
    expect("the entry " + entry, "holds", entry.holds(), count);
  }

  private void check(Inode inode, Found found) {
    String name = name(inode);
    expect(name, "links", inode.links(), found.links);
    expect(name, "held removed entries", inode.heldRemovedEntries(), found.heldRemovedEntries);
    Totals sum = totals(inode.volume());
    sum.pages += inode.pages();
    sum.heapBytes += inode.heapBytes();
    sum.inodeRoom +=
        Xattrs.room(inode)
            + (long) Space.INODE_ROOM * (inode instanceof Directory ? 1 : Math.max(1, found.links));
    sum.orphans += found.links == 0 ? 1 : 0;
    if (inode instanceof RegularFile file) {
      expect(name, "writers", file.writers(), found.writers);
      sum.writers += found.writers;
    } else if (inode instanceof Fifo fifo) {
      expect(name, "readers", fifo.pipe().readers(), found.readers);
      expect(name, "writers", fifo.pipe().writers(), found.writers);
      heapBytes += fifo.pipe().heapBytes();
    }
    if (inode.isLocked()) {
      check(name, inode.locks().records(), found);
      check(name, inode.locks().flocks(), found);
    }
  }

  private void check(String name, RangeLocks locks, Found found) {
    for (Range range : locks.toList()) {
      heapBytes += Range.HEAP_BYTES;
      if (!found.users.contains(range.owner())) {
        problems.add(name + " is locked by an owner that does not have it open: " + range);
      }
      if (locks.conflict(range, range.owner()) != null) {
        problems.add(name + " has locks that conflict: " + range);
      }
    }
  }

  private void check(Volume volume) {
    String name = "file system " + volume.device();
    Totals sum = totals(volume);
    expect(name, "pages", volume.space().usedPages(), sum.pages);
    expect(name, "bytes of inode room", volume.space().usedInodeRoom(), sum.inodeRoom);
    expect(name, "bytes of memory", volume.space().heapBytes(), sum.heapBytes);
    expect(name, "users", volume.users(), sum.users);
    expect(name, "writers", volume.writers(), sum.writers);
    expect(name, "orphans", volume.orphans(), sum.orphans);
    heapBytes += sum.heapBytes;
  }

  private void expect(String subject, String what, long kept, long counted) {
    if (kept != counted) {
      problems.add(subject + " claims " + kept + " " + what + " and has " + counted);
    }
  }

  private Found found(Inode inode) {
    return inodes.computeIfAbsent(inode, key -> new Found());
  }

  private Totals totals(Volume volume) {
    return totals.computeIfAbsent(volume, key -> new Totals());
  }

  private static String name(Inode inode) {
    return "inode " + inode.volume().device() + ":" + inode.number();
  }
}
