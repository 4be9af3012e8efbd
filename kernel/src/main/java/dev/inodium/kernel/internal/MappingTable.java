package dev.inodium.kernel.internal;

import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;

/**
 * The shared, writable mappings of a kernel's processes. Java cannot see a store to memory, so a
 * runtime writes stores to the file later, through a descriptor that it keeps. Whoever is about to
 * miss stores that Linux would have calls the one hook, {@link #writeBack}.
 */
public final class MappingTable {
  /**
   * One mapping.
   *
   * @param fd the descriptor through which it is written
   * @param size the bytes that {@code writeBack} compares
   * @param seesForce whether the runtime calls {@link #force} when the program forces the mapping
   */
  public record Mapping(int pid, int fd, long size, boolean seesForce, Runnable writeBack) {}

  /** Bytes of a file. */
  public record Extent(long offset, long count) {}

  private static final Set<String> WRITING_BACK = Set.of("fstat", "pwrite");

  private final IntPredicate canCall;
  private final FaultShield shield;
  private final Map<Long, Mapping> mappings = new LinkedHashMap<>();
  private final Set<Thread> writingBack = ConcurrentHashMap.newKeySet();
  private final Map<Thread, Extent> forcing = new ConcurrentHashMap<>();
  private volatile long size;
  private volatile boolean hidesForce;
  private volatile boolean hasBeenUsed;

  /** The predicate says whether a process is alive and not blocked. */
  public MappingTable(IntPredicate canCall, FaultShield shield) {
    this.canCall = canCall;
    this.shield = shield;
  }

  public synchronized void add(Mapping mapping) {
    mappings.put(key(mapping.pid, mapping.fd), mapping);
    size += mapping.size;
    hasBeenUsed = true;
    hidesForce |= !mapping.seesForce;
  }

  public synchronized void remove(Mapping mapping) {
    size -= mappings.remove(key(mapping.pid, mapping.fd), mapping) ? mapping.size : 0;
  }

  /** The bytes that one {@link #writeBack} compares. */
  public long size() {
    return size;
  }

  public boolean hasBeenUsed() {
    return hasBeenUsed;
  }

  /** Whether there has been a mapping that the program could force unseen. */
  public boolean hidesForce() {
    return hidesForce;
  }

  /** Whether the descriptor belongs to a mapping, and not to the program. */
  public synchronized boolean holds(int pid, int fd) {
    return mappings.containsKey(key(pid, fd));
  }

  /** Whether the call is one by which stores reach a file. */
  public boolean isWriteBack(int pid, Call call) {
    return size > 0
        && WRITING_BACK.contains(call.name())
        && holds(pid, call.argument(0, Integer.class));
  }

  /** Brings all stores so far into their files. The caller must not hold the kernel's lock. */
  public void writeBack() {
    if (size == 0 || !writingBack.add(Thread.currentThread())) {
      return;
    }
    try {
      // A store cannot fail.
      shield.around(
          () -> {
            all().stream()
                .filter(each -> canCall.test(each.pid))
                .forEach(each -> each.writeBack.run());
            return 0;
          });
    } finally {
      writingBack.remove(Thread.currentThread());
    }
  }

  /**
   * msync(2), for stores that are written back already. Interceptors and faults see an fdatasync of
   * the mapping's descriptor, and crash states a sync of this part of the file alone.
   */
  public void force(UnixProcess process, int fd, Extent part) throws ErrnoException {
    syncPart(process, fd, part, /* dataOnly= */ true);
  }

  /** An fsync or fdatasync that crash states take to cover only a part of the file's contents. */
  public void syncPart(UnixProcess process, int fd, Extent part, boolean dataOnly)
      throws ErrnoException {
    forcing.put(Thread.currentThread(), part);
    try {
      if (dataOnly) {
        process.fdatasync(fd);
      } else {
        process.fsync(fd);
      }
    } finally {
      forcing.remove(Thread.currentThread());
    }
  }

  /** The part that this thread is in {@link #force} for. */
  public Optional<Extent> beingForced() {
    return Optional.ofNullable(forcing.get(Thread.currentThread()));
  }

  /** A copy, since writing makes calls, which must not wait for the kernel under this monitor. */
  private synchronized List<Mapping> all() {
    return List.copyOf(mappings.values());
  }

  private static long key(int pid, int fd) {
    return (long) pid << 32 | Integer.toUnsignedLong(fd);
  }
}
