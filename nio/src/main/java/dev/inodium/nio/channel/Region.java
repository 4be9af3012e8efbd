package dev.inodium.nio.channel;

import static dev.inodium.vfs.Errno.EIO;
import static dev.inodium.vfs.Errno.ESRCH;

import dev.inodium.nio.descriptor.Descriptor;
import dev.inodium.nio.descriptor.Resources;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.UnixProcess;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A range of a file and its shared copy in memory. A read-only one lasts while its buffers are in
 * use, and a writable one until its file systems close or memory runs short.
 */
final class Region {
  /** Hears of bytes that have reached the file. */
  interface Written {
    void at(long position, ByteBuffer bytes);
  }

  /** What a writable region has besides: {@code clean} is the file as far as the region knows. */
  private record Writable(DirectMemory memory, ByteBuffer clean) {}

  /** Stores that lie closer than this go in one write. */
  private static final int GAP = 64;

  final long start;
  private final int size;
  private final Supplier<Optional<DirectMemory>> memory;
  private volatile @Nullable Writable writable;

  /** One for each file system that has mapped it for writing. */
  private final List<Descriptor> descriptors = new CopyOnWriteArrayList<>();

  /** One for each buffer through which the program can store. */
  private final List<WeakReference<Object>> witnesses = new ArrayList<>();

  private final WeakReference<@Nullable AddressSpace> space;

  Region(long start, int size, DirectMemory memory, @Nullable AddressSpace space) {
    this.space = new WeakReference<>(space);
    this.start = start;
    this.size = size;
    this.memory = memory.weakly();
  }

  @Nullable DirectMemory memory() {
    return memory.get().orElse(null);
  }

  @Nullable AddressSpace space() {
    return space.get();
  }

  boolean isWritable() {
    return writable != null;
  }

  int size() {
    return size;
  }

  synchronized void addWitness(Object witness) {
    witnesses.removeIf(old -> old.get() == null);
    witnesses.add(new WeakReference<>(witness));
  }

  /** Whether every writable buffer has been collected. */
  synchronized boolean isAbandoned() {
    return witnesses.stream().allMatch(witness -> witness.get() == null);
  }

  boolean covers(long position, int count) {
    return position >= start && position + count <= start + size;
  }

  boolean overlaps(long position, long count) {
    return position < start + size && start - position < count;
  }

  Optional<Descriptor> writerOf(Resources owner) {
    return descriptors.stream().filter(descriptor -> descriptor.belongsTo(owner)).findFirst();
  }

  synchronized void addWriter(Descriptor descriptor, DirectMemory held) {
    if (writable == null) {
      writable = new Writable(held, ByteBuffer.allocate(size).put(held.bytes()).clear());
    }
    descriptors.add(descriptor);
  }

  synchronized void removeWriter(Descriptor descriptor) {
    descriptors.remove(descriptor);
    if (descriptors.isEmpty()) {
      writable = null;
    }
  }

  /** As {@link #written}, but this region's own pending stores stay. */
  synchronized void writtenByAnother(Region source, long position, ByteBuffer bytes) {
    Writable known = writable;
    boolean sameMemory = space() != null && space() == source.space();
    if (known == null) {
      if (!sameMemory) {
        written(position, bytes);
      }
      return;
    }
    ByteBuffer live = known.memory.bytes();
    long end = Math.min(position + bytes.remaining(), start + size);
    for (long at = Math.max(position, start); at < end; at++) {
      int i = (int) (at - start);
      byte value = bytes.get(bytes.position() + (int) (at - position));
      if (!sameMemory && live.get(i) == known.clean.get(i)) {
        live.put(i, value);
      }
      known.clean.put(i, value);
    }
  }

  synchronized void written(long position, ByteBuffer bytes) {
    long from = Math.max(position, start);
    long to = Math.min(position + bytes.remaining(), start + size);
    if (from < to) {
      copies()
          .forEach(
              copy ->
                  copy.put(
                      (int) (from - start),
                      bytes,
                      bytes.position() + (int) (from - position),
                      (int) (to - from)));
    }
  }

  synchronized void truncated(long fileSize) {
    for (ByteBuffer copy : copies()) {
      for (long i = Math.max(0, fileSize - start); i < size; i++) {
        copy.put((int) i, (byte) 0);
      }
    }
  }

  private List<ByteBuffer> copies() {
    DirectMemory held = memory();
    Writable known = writable;
    return held == null
        ? List.of()
        : known == null ? List.of(held.bytes()) : List.of(held.bytes(), known.clean);
  }

  /**
   * Writes the stores within a part of the file. It uses the caller's own descriptor if it has one,
   * since another process may be blocked.
   */
  void writeBack(UnixProcess caller, long position, long count, Written listener)
      throws ErrnoException {
    Writable known = writable;
    if (known == null) {
      return;
    }
    int to = (int) Math.min(size, Math.min(count, start + size - position) + position - start);
    int from =
        nextStore(known.memory.bytes(), known.clean, (int) Math.max(0, position - start), to);
    if (from == to) {
      return;
    }
    List<Descriptor> candidates = new ArrayList<>(descriptors);
    candidates.sort(Comparator.comparing(descriptor -> !descriptor.process().equals(caller)));
    for (Descriptor descriptor : candidates) {
      if (descriptor.enter()) {
        try {
          writeStores(known, from, to, descriptor.process(), descriptor.number(), listener);
          return;
        } catch (ErrnoException e) {
          if (e.errno() != ESRCH) {
            throw e;
          }
          removeWriter(descriptor);
        } finally {
          descriptor.leave();
        }
      }
    }
  }

  private void writeStores(
      Writable known, int first, int to, UnixProcess process, int fd, Written listener)
      throws ErrnoException {
    ByteBuffer live = known.memory.bytes();
    int from = first;
    // A store beyond the end of the file does not extend it.
    long end = Math.min(to, Restart.get(() -> process.fstat(fd)).size() - start);
    while (from < end) {
      int count = (int) Math.min(end, endOfStores(live, known.clean, from)) - from;
      ByteBuffer stored = ByteBuffer.allocate(count).put(live.slice(from, count)).flip();
      long position = start + from;
      int done = Restart.get(() -> process.pwrite(fd, stored, position));
      if (done == 0) {
        throw EIO.because("the file takes no bytes");
      }
      known.clean.put(from, stored, 0, done);
      listener.at(position, stored.flip());
      from = nextStore(live, known.clean, from + done, to);
    }
  }

  private static int nextStore(ByteBuffer live, ByteBuffer clean, int from, int to) {
    int found = live.slice(from, to - from).mismatch(clean.slice(from, to - from));
    return found < 0 ? to : from + found;
  }

  private int endOfStores(ByteBuffer live, ByteBuffer clean, int from) {
    int end = from + 1;
    for (int i = end; i < size && i - end < GAP; i++) {
      if (live.get(i) != clean.get(i)) {
        end = i + 1;
      }
    }
    return end;
  }
}
