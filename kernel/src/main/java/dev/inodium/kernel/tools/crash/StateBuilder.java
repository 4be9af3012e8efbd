package dev.inodium.kernel.tools.crash;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.data.PagePool;
import dev.inodium.kernel.image.InodeImage;
import dev.inodium.kernel.image.Metadata;
import dev.inodium.kernel.image.VolumeImage;
import dev.inodium.vfs.Bytes;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Replays the effects that reached the disk, in their order, onto the starting state. */
final class StateBuilder {
  /**
   * Beyond this size a file is told apart by its effects and not by its bytes, which at worst
   * checks a state twice.
   */
  private static final long LARGEST_HASHED = 1 << 20;

  private static final int MOST_VERSIONS_KEPT = 4096;

  /** An inode after some of its effects. Most inodes are alike in many states. */
  private record Version(Metadata metadata, @Nullable FileData data, Bytes digest) {}

  private record VersionKey(Node node, BitSet applied) {}

  private final Map<Node, Version> untouched = new HashMap<>();
  private final Map<VersionKey, Version> versions = new HashMap<>();
  private final MessageDigest ofState = newDigest();
  private final MessageDigest ofInode = newDigest();

  static Map<Bytes, Node> entries(Node directory, BitSet persisted) {
    if (directory.entryEffects.isEmpty()) {
      return directory.baseEntries;
    }
    Map<Bytes, Node> entries = new LinkedHashMap<>(directory.baseEntries);
    for (Effect effect : directory.entryEffects) {
      if (persisted.get(effect.index)) {
        for (Change.Binding binding : ((Change.Names) effect.change).bindings()) {
          if (binding.slot().directory() == directory) {
            entries.remove(binding.slot().name());
            if (binding.inode() != null) {
              entries.put(binding.slot().name(), binding.inode());
            }
          }
        }
      }
    }
    return entries;
  }

  static Set<Node> reachable(Point point, BitSet persisted) {
    Set<Node> found = new HashSet<>();
    Deque<Node> pending =
        point.mounts().stream()
            .map(Point.Mount::root)
            .collect(Collectors.toCollection(ArrayDeque::new));
    while (!pending.isEmpty()) {
      Node node = pending.pop();
      if (found.add(node)) {
        pending.addAll(entries(node, persisted).values());
      }
    }
    return found;
  }

  /** Whether any of the bytes would lie within the file, and not be cut off later. */
  static boolean shows(Effect effect, Change.Data data, BitSet persisted) {
    List<Effect> history = effect.node.effects;
    boolean sizeIsKnown = false;
    for (int i = history.size() - 1;
        i >= 0 && (!sizeIsKnown || history.get(i).index > effect.index);
        i--) {
      Change change = persisted.get(history.get(i).index) ? history.get(i).change : null;
      long size =
          change instanceof Change.Resize resize
              ? resize.size()
              : change instanceof Change.Grow grow && !sizeIsKnown ? grow.size() : -1;
      if (size >= 0 && size <= data.offset()) {
        return false;
      }
      sizeIsKnown |= size >= 0;
    }
    return sizeIsKnown || data.offset() < requireNonNull(effect.node.base.data()).size();
  }

  CrashState build(Point point, BitSet persisted) {
    List<VolumeImage> volumes = new ArrayList<>();
    Map<Node, int[]> places = new HashMap<>();
    for (Point.Mount mount : point.mounts()) {
      int[] covered = mount.covered() == null ? new int[] {-1, -1} : places.get(mount.covered());
      // A file system whose mount point did not survive cannot be reached.
      if (covered != null) {
        List<InodeImage> inodes = walk(mount.root(), persisted, volumes.size(), places);
        volumes.add(
            new VolumeImage(
                mount.options(),
                covered[0],
                covered[1],
                inodes.stream().mapToLong(InodeImage::number).max().orElseThrow(),
                inodes));
      }
    }
    return new CrashState(volumes, Bytes.copyOf(ofState.digest()));
  }

  private List<InodeImage> walk(Node root, BitSet persisted, int volume, Map<Node, int[]> places) {
    List<Node> found = new ArrayList<>(List.of(root));
    List<InodeImage> inodes = new ArrayList<>();
    places.put(root, new int[] {volume, 0});
    for (int i = 0; i < found.size(); i++) {
      Node node = found.get(i);
      Version version = version(node, persisted);
      Map<Bytes, Node> entries = entries(node, persisted);
      ofState.update(version.digest().asBuffer());
      // Sorted, so that the numbering and the fingerprint do not depend on the order of creation.
      for (Map.Entry<Bytes, Node> entry : new TreeMap<>(entries).entrySet()) {
        if (places.putIfAbsent(entry.getValue(), new int[] {volume, found.size()}) == null) {
          found.add(entry.getValue());
        }
        update(ofState, entry.getKey(), indexOf(entry.getValue(), places));
      }
      List<InodeImage.Name> names = new ArrayList<>(entries.size());
      entries.forEach(
          (name, child) -> names.add(new InodeImage.Name(name, indexOf(child, places))));
      inodes.add(node.base.with(version.metadata(), version.data(), names));
    }
    return inodes;
  }

  private static int indexOf(Node node, Map<Node, int[]> places) {
    return requireNonNull(places.get(node))[1];
  }

  private Version version(Node node, BitSet persisted) {
    BitSet applied = new BitSet();
    for (int i = 0; i < node.effects.size(); i++) {
      applied.set(i, persisted.get(node.effects.get(i).index));
    }
    if (applied.isEmpty()) {
      return untouched.computeIfAbsent(node, key -> replay(node, applied));
    }
    if (versions.size() > MOST_VERSIONS_KEPT) {
      versions.clear();
    }
    return versions.computeIfAbsent(new VersionKey(node, applied), key -> replay(node, applied));
  }

  private Version replay(Node node, BitSet applied) {
    Metadata metadata = node.base.metadata();
    FileData data = node.base.data() == null ? null : node.base.data().share();
    long size = data == null ? 0 : data.size();
    for (int i = applied.nextSetBit(0); i >= 0; i = applied.nextSetBit(i + 1)) {
      Change change = node.effects.get(i).change;
      if (change instanceof Change.SetMetadata set) {
        metadata = set.metadata();
      } else {
        size = apply(change, requireNonNull(data), size);
      }
    }
    if (data != null) {
      data.resize(size, PagePool.NONE);
      // Shared once more, so that nothing owns its pages and threads may restore it at once.
      data = data.share();
    }
    return new Version(metadata, data, digest(node, metadata, data, applied));
  }

  /**
   * Data may lie beyond the size that has reached the disk, so that size is kept apart and
   * returned.
   */
  private static long apply(Change change, FileData data, long size) {
    if (change instanceof Change.Data write) {
      data.writeInPage(
          write.offset(), write.bytes().asBuffer(), write.bytes().length(), PagePool.NONE);
    }
    if (change instanceof Change.Punch punch) {
      data.punch(punch.from(), punch.to());
    }
    if (change instanceof Change.Resize resize) {
      data.resize(resize.size(), PagePool.NONE);
      return resize.size();
    }
    return change instanceof Change.Grow grow ? grow.size() : size;
  }

  private Bytes digest(Node node, Metadata metadata, @Nullable FileData data, BitSet applied) {
    InodeImage base = node.base;
    update(
        ofInode,
        base.target().bytes(),
        base.type().bits() | metadata.mode(),
        metadata.uid(),
        metadata.gid(),
        base.device().major(),
        base.device().minor());
    metadata
        .xattrs()
        .forEach(
            (name, value) -> {
              update(ofInode, name);
              update(ofInode, value);
            });
    if (data != null && data.size() <= LARGEST_HASHED) {
      ByteBuffer bytes = ByteBuffer.allocate((int) data.size());
      data.read(0, bytes, bytes.capacity());
      ofInode.update(bytes.flip());
    } else if (data != null) {
      update(ofInode, Bytes.copyOf(applied.toByteArray()), node.device, base.number());
    }
    return Bytes.copyOf(ofInode.digest());
  }

  private static void update(MessageDigest digest, Bytes bytes, long... numbers) {
    ByteBuffer all =
        ByteBuffer.allocate(4 + bytes.length() + 8 * numbers.length)
            .putInt(bytes.length())
            .put(bytes.asBuffer());
    for (long number : numbers) {
      all.putLong(number);
    }
    digest.update(all.flip());
  }

  private static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new LinkageError("every JDK has SHA-256", e);
    }
  }
}
