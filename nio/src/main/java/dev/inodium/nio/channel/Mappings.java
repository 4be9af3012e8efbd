package dev.inodium.nio.channel;

import static dev.inodium.vfs.Errno.ENODEV;

import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.internal.MappingTable;
import dev.inodium.kernel.tools.runtime.MappingDescriptors;
import dev.inodium.nio.attribute.FileKey;
import dev.inodium.nio.descriptor.Descriptor;
import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.jdk.TrustedLookup;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import java.io.Closeable;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The mapped ranges of one kernel's files. A mapping is a copy in a direct buffer, since nothing in
 * Java can see a store to memory. Writes through the provider are copied into it at once. Stores
 * into it are found by comparison and written to the file before the provider next uses that file.
 */
final class Mappings {
  /** The file systems of a kernel keep its entry alive, and it keeps nothing alive. */
  private static final Map<UnixSystem, WeakReference<Mappings>> OF_SYSTEM = new WeakHashMap<>();

  private static final int PAGE = 4096;

  private static volatile boolean everUsed;

  private final Map<FileKey, List<Region>> regions = new ConcurrentHashMap<>();
  private volatile int version;
  private int addedSinceSweep;

  static Mappings of(UnixSystem system) {
    synchronized (OF_SYSTEM) {
      WeakReference<Mappings> known = OF_SYSTEM.get(system);
      Mappings mappings = known == null ? null : known.get();
      if (mappings == null) {
        mappings = new Mappings();
        OF_SYSTEM.put(system, new WeakReference<>(mappings));
      }
      return mappings;
    }
  }

  /** False until this JVM maps a file, which spares all other programs the bookkeeping. */
  static boolean everUsed() {
    return everUsed;
  }

  boolean isActive() {
    return version != 0;
  }

  /** Changes whenever a file is mapped. */
  int version() {
    return version;
  }

  boolean has(FileKey key) {
    return regions.containsKey(key);
  }

  /**
   * A range that lies within a shared one uses the same memory, so that each sees the other's
   * stores at once.
   */
  MappedByteBuffer map(OpenFile file, FileChannel.MapMode mode, long position, int size)
      throws IOException {
    return file.get(() -> mapOnce(file, mode, position, size));
  }

  private MappedByteBuffer mapOnce(OpenFile file, FileChannel.MapMode mode, long position, int size)
      throws IOException {
    boolean readOnly = mode == FileChannel.MapMode.READ_ONLY;
    if (size == 0) {
      return DirectMemory.allocate(0).expose(0, 0, readOnly, MappedMemory.Sync.NOTHING).buffer();
    }
    if (file.process.fstat(file.fd).type() == FileType.DIRECTORY) {
      throw ENODEV.because("a directory cannot be mapped");
    }
    FileKey key = file.key();
    writeBack(file.process, key, position, size);
    if (mode == FileChannel.MapMode.PRIVATE) {
      return load(file, position, DirectMemory.allocate(size))
          .expose(0, size, false, MappedMemory.Sync.NOTHING)
          .buffer();
    }
    for (Region region : regionsOf(key)) {
      DirectMemory memory = region.memory();
      if (memory != null && region.covers(position, size)) {
        return share(key, region, memory, file, position, size, readOnly);
      }
    }
    file.opener.writableMappings().makeRoom(size);
    AddressSpace space =
        !readOnly && TrustedLookup.isGranted() && AddressSpace.fits(position, size)
            ? spaceOf(key)
            : null;
    DirectMemory memory =
        space == null
            ? load(file, position, DirectMemory.allocate(size))
            : DirectMemory.within(space, position, size);
    if (space != null) {
      loadUnmapped(file, key, space, position, size);
    }
    Region region = new Region(position, size, memory, space);
    add(key, region);
    return share(key, region, memory, file, position, size, readOnly);
  }

  private MappedByteBuffer share(
      FileKey key,
      Region region,
      DirectMemory memory,
      OpenFile file,
      long position,
      int size,
      boolean readOnly)
      throws IOException {
    DirectMemory.Exposed exposed =
        memory.expose(
            (int) (position - region.start),
            size,
            readOnly,
            (from, count) -> force(key, region, file, position + from, count));
    if (!readOnly) {
      region.addWitness(exposed.witness());
      if (region.writerOf(file.opener.resources()).isEmpty()) {
        addWriter(key, region, memory, file);
      }
    }
    return exposed.buffer();
  }

  /** See msync(2), which syncs whole pages, and nothing of a file that is open only for reading. */
  private void force(FileKey key, Region region, OpenFile file, long position, long count)
      throws IOException {
    long start = position / PAGE * PAGE;
    long length = (position + count + PAGE - 1) / PAGE * PAGE - start;
    Descriptor descriptor = region.writerOf(file.opener.resources()).orElse(file.descriptor);
    if (length == 0 || !file.isWritable() || !descriptor.enter()) {
      return;
    }
    UnixProcess process = descriptor.process();
    Optional<MappingTable> table = Internals.behind(process).map(Internals::mappings);
    try {
      writeBack(process, key, start, length);
      Restart.run(
          table.isPresent()
              ? () ->
                  table
                      .get()
                      .force(process, descriptor.number(), new MappingTable.Extent(start, length))
              : () -> process.fdatasync(descriptor.number()));
    } catch (ErrnoException e) {
      throw Errors.plain(e);
    } finally {
      descriptor.leave();
    }
  }

  /** The mapping outlives its channel, so it needs a descriptor of its own. */
  private void addWriter(FileKey key, Region region, DirectMemory memory, OpenFile file)
      throws IOException {
    UnixProcess process = file.process;
    Descriptor writer =
        new Descriptor(process, file.opener.resources(), process.fcntlDupFdCloexec(file.fd, 0));
    if (file.syncsWrites()) {
      Internals.behind(process)
          .ifPresent(
              kernel -> MappingDescriptors.stopSyncing(kernel, process.pid(), writer.number()));
    }
    region.addWriter(writer, memory);
    MappingTable.Mapping mapping =
        new MappingTable.Mapping(
            process.pid(),
            writer.number(),
            memory.bytes().capacity(),
            /* seesForce= */ TrustedLookup.isGranted(),
            () -> Restart.attempt(() -> writeBack(process, key, region)));
    Optional<MappingTable> table = Internals.behind(process).map(Internals::mappings);
    table.ifPresent(known -> known.add(mapping));
    Closeable unmap =
        () -> {
          try {
            writeBack(process, key, region);
          } catch (ErrnoException e) {
            throw Errors.plain(e);
          } finally {
            table.ifPresent(known -> known.remove(mapping));
            region.removeWriter(writer);
            writer.close();
          }
        };
    writer.ownedBy(unmap);
    file.opener.writableMappings().add(key, region, unmap);
  }

  private @Nullable AddressSpace spaceOf(FileKey key) {
    return regionsOf(key).stream()
        .map(Region::space)
        .filter(Objects::nonNull)
        .findFirst()
        .orElseGet(AddressSpace::reserve);
  }

  /** Leaves out what is mapped for writing already, into which another thread may be storing. */
  private void loadUnmapped(OpenFile file, FileKey key, AddressSpace space, long position, int size)
      throws IOException {
    long at = position;
    long end = position + size;
    for (Region other :
        regionsOf(key).stream()
            .filter(
                each -> each.space() == space && each.isWritable() && each.overlaps(position, size))
            .sorted(Comparator.comparingLong(each -> each.start))
            .toList()) {
      if (other.start > at) {
        load(file, at, DirectMemory.within(space, at, (int) (other.start - at)));
      }
      at = Math.max(at, other.start + other.size());
    }
    if (at < end) {
      load(file, at, DirectMemory.within(space, at, (int) (end - at)));
    }
  }

  private static DirectMemory load(OpenFile file, long position, DirectMemory memory)
      throws IOException {
    ByteBuffer into = memory.bytes();
    int count = 1;
    while (into.hasRemaining() && count > 0) {
      count = file.process.pread(file.fd, into, position + into.position());
    }
    return memory;
  }

  /** Writes what was stored into mappings of this part of the file. */
  void writeBack(UnixProcess caller, FileKey key, long position, long count) throws ErrnoException {
    for (Region region : regionsOf(key)) {
      if (region.overlaps(position, count)) {
        region.writeBack(caller, position, count, toOthersThan(region, key));
      }
    }
  }

  private void writeBack(UnixProcess caller, FileKey key, Region region) throws ErrnoException {
    region.writeBack(caller, 0, Long.MAX_VALUE, toOthersThan(region, key));
  }

  private Region.Written toOthersThan(Region source, FileKey key) {
    return (position, bytes) ->
        regionsOf(key).stream()
            .filter(other -> other != source)
            .forEach(other -> other.writtenByAnother(source, position, bytes));
  }

  void written(FileKey key, long position, ByteBuffer bytes) {
    regionsOf(key).forEach(region -> region.written(position, bytes));
  }

  void truncated(FileKey key, long size) {
    regionsOf(key).forEach(region -> region.truncated(size));
  }

  private List<Region> regionsOf(FileKey key) {
    return regions.getOrDefault(key, List.of());
  }

  private synchronized void add(FileKey key, Region region) {
    if (++addedSinceSweep > regions.size() / 2) {
      regions.values().forEach(list -> list.removeIf(old -> old.memory() == null));
      regions.values().removeIf(List::isEmpty);
      addedSinceSweep = 0;
    }
    regions.computeIfAbsent(key, unused -> new CopyOnWriteArrayList<>()).add(region);
    version = version + 1;
    markUsed();
  }

  private static void markUsed() {
    everUsed = true;
  }
}
