package dev.inodium.kernel.tools.tables;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.file.DescriptorTable;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Fifo;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.inode.Symlink;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.lock.Range;
import dev.inodium.kernel.process.Task;
import dev.inodium.kernel.tools.tables.Tables.DescriptionRow;
import dev.inodium.kernel.tools.tables.Tables.DescriptorRow;
import dev.inodium.kernel.tools.tables.Tables.InodeRow;
import dev.inodium.kernel.tools.tables.Tables.LockKind;
import dev.inodium.kernel.tools.tables.Tables.LockRow;
import dev.inodium.kernel.tools.tables.Tables.NameRow;
import dev.inodium.kernel.tools.tables.Tables.Place;
import dev.inodium.kernel.tools.tables.Tables.ProcessRow;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Mode;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Takes pictures of one kernel, and knows a description or inode again from the picture before. */
public final class TableCapture {
  private static final int HEAD_BYTES = 64;
  private static final Bytes SLASH = Bytes.of("/");

  private final Internals internals;
  private final Numbering<Description> descriptions = new Numbering<>();
  private final Numbering<Inode> inodes = new Numbering<>();

  /** Ids by identity. What a picture does not show is forgotten, so that it can be freed. */
  private static final class Numbering<T> {
    private IdentityHashMap<T, Integer> before = new IdentityHashMap<>();
    private IdentityHashMap<T, Integer> now = new IdentityHashMap<>();
    private int highest;

    void nextPicture() {
      before = now;
      now = new IdentityHashMap<>();
    }

    int idOf(T thing) {
      return now.computeIfAbsent(
          thing, unseen -> Objects.requireNonNullElseGet(before.get(unseen), () -> ++highest));
    }

    List<T> shown() {
      return now.entrySet().stream()
          .sorted(Map.Entry.comparingByValue())
          .map(Map.Entry::getKey)
          .toList();
    }
  }

  private record Visit(int directory, int depth, Bytes name, Inode inode) {}

  public TableCapture(Kernel kernel) {
    internals = Internals.of(kernel);
  }

  /** The tables as they are now. It takes time in proportion to their size. */
  public Tables take() {
    return internals.locked(
        () -> {
          descriptions.nextPicture();
          inodes.nextPicture();
          List<ProcessRow> processes =
              internals.tasks().living().stream()
                  .filter(task -> task.pid() != Task.OBSERVER)
                  .sorted(Comparator.comparingInt(Task::pid))
                  .map(this::process)
                  .toList();
          List<DescriptionRow> open = descriptions.shown().stream().map(this::description).toList();
          List<NameRow> names = names();
          return new Tables(
              processes, open, inodes.shown().stream().map(this::inode).toList(), names);
        });
  }

  private ProcessRow process(Task task) {
    DescriptorTable table = task.descriptors();
    List<DescriptorRow> descriptors = new ArrayList<>();
    for (int fd : table.numbers()) {
      Description file = table.find(fd);
      if (file != null) {
        descriptors.add(new DescriptorRow(fd, descriptions.idOf(file), table.closesOnExec(fd)));
      }
    }
    // A removed directory lives on while a process is in it.
    if (task.workingDirectory().isRemoved()) {
      inodes.idOf(task.workingDirectory());
    }
    Credentials who = task.credentials();
    return new ProcessRow(
        task.pid(),
        who.user(),
        who.group(),
        who.groups(),
        Mode.of(task.umask()),
        path(task.workingDirectory().entry()),
        path(task.root().entry()),
        List.copyOf(descriptors));
  }

  private DescriptionRow description(Description file) {
    Place place = place(file.inode());
    return new DescriptionRow(
        descriptions.idOf(file),
        file.flags(),
        file.isSeekable() ? OptionalLong.of(file.offset()) : OptionalLong.empty(),
        file.references(),
        inodes.idOf(file.inode()),
        place == Place.TREE
            ? path(file.entry())
            : Bytes.of(place == Place.PIPES ? "(pipe)" : "(null device)"));
  }

  private Place place(Inode inode) {
    return inode.volume().equals(internals.volumes().pipes())
        ? Place.PIPES
        : inode.volume().equals(internals.volumes().console()) ? Place.CONSOLE : Place.TREE;
  }

  /** As /proc shows it. */
  private static Bytes path(Entry entry) {
    Deque<Bytes> parts = new ArrayDeque<>();
    for (Entry at = entry; at != null; ) {
      Directory above = at.parent();
      if (above == null) {
        above = at.inode().volume().mountPoint();
      } else {
        parts.push(at.name());
        parts.push(SLASH);
      }
      at = above == null ? null : above.entry();
    }
    ByteArrayOutputStream path = new ByteArrayOutputStream();
    parts.forEach(part -> path.writeBytes(part.toByteArray()));
    return (parts.isEmpty() ? SLASH : Bytes.copyOf(path.toByteArray()))
        .concat(Bytes.of(entry.isRemoved() ? " (deleted)" : ""));
  }

  /** Without recursion, since a tree can be deeper than a stack. */
  private List<NameRow> names() {
    List<NameRow> names = new ArrayList<>();
    Deque<Visit> pending =
        new ArrayDeque<>(List.of(new Visit(0, 0, Bytes.EMPTY, internals.volumes().root().root())));
    while (!pending.isEmpty()) {
      Visit visit = pending.pop();
      Inode inode =
          visit.inode() instanceof Directory directory ? directory.topmost() : visit.inode();
      int id = inodes.idOf(inode);
      names.add(
          new NameRow(
              visit.directory(),
              visit.depth(),
              visit.name(),
              id,
              inode.type(),
              !inode.equals(visit.inode())));
      if (inode instanceof Directory directory) {
        directory.entries().toList().stream()
            .sorted(Comparator.comparing(Entry::name).reversed())
            .forEachOrdered(
                entry ->
                    pending.push(new Visit(id, visit.depth() + 1, entry.name(), entry.inode())));
      }
    }
    return List.copyOf(names);
  }

  private InodeRow inode(Inode inode) {
    Bytes head = inode instanceof Symlink link ? link.target().bytes() : Bytes.EMPTY;
    if (inode instanceof RegularFile file) {
      ByteBuffer first = ByteBuffer.allocate((int) Math.min(HEAD_BYTES, file.size()));
      file.read(0, first, first.capacity());
      head = Bytes.copyOf(first.array());
    }
    List<LockRow> locks =
        !inode.isLocked()
            ? List.of()
            : Stream.concat(
                    inode.locks().records().toList().stream()
                        .map(range -> lock(range, LockKind.DESCRIPTION)),
                    inode.locks().flocks().toList().stream()
                        .map(range -> lock(range, LockKind.FLOCK)))
                .toList();
    return new InodeRow(
        inodes.idOf(inode),
        inode.stat(),
        place(inode),
        inode instanceof Fifo fifo ? fifo.pipe().available() : inode.size(),
        head,
        locks);
  }

  private LockRow lock(Range range, LockKind ifOfDescription) {
    return range.owner() instanceof Description file
        ? new LockRow(
            ifOfDescription, descriptions.idOf(file), range.type(), range.first(), range.last())
        : new LockRow(
            LockKind.PROCESS, range.owner().pid(), range.type(), range.first(), range.last());
  }
}
