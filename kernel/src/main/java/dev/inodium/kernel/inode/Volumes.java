package dev.inodium.kernel.inode;

import static dev.inodium.vfs.Errno.ENOMEM;
import static dev.inodium.vfs.MountFlags.MS_DEV;
import static dev.inodium.vfs.MountFlags.MS_NOATIME;
import static dev.inodium.vfs.MountFlags.MS_RELATIME;
import static dev.inodium.vfs.MountFlags.MS_STRICTATIME;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.machine.Clock;
import dev.inodium.kernel.machine.Memory;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.MountOptions;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The mount table: every file system of one kernel. */
public final class Volumes {
  private static final MountOptions OF_PIPES = MountOptions.DEFAULT.withFlags(MS_NOATIME);
  private static final MountOptions OF_CONSOLE =
      MountOptions.DEFAULT.withFlags(MS_DEV.or(MS_NOATIME));

  private final Memory memory;
  private final Clock clock;

  /** By device number, and so in order of mounting. */
  private final Map<Long, Volume> all = new TreeMap<>();

  private long lastDevice;
  private final Volume root;
  private final Volume pipes;
  private final Volume console;

  public Volumes(MountOptions rootOptions, Memory memory, Clock clock) {
    this.memory = memory;
    this.clock = clock;
    this.root = create(rootOptions.withFlags(withAtimePolicy(rootOptions.flags(), MS_RELATIME)));
    this.pipes = create(OF_PIPES);
    this.console = create(OF_CONSOLE);
  }

  public Volume root() {
    return root;
  }

  /** Holds the inodes of unnamed pipes, outside the tree. */
  public Volume pipes() {
    return pipes;
  }

  /** Holds the null device of the first descriptors, outside the tree. */
  public Volume console() {
    return console;
  }

  public boolean mayHaveSymlinks() {
    return root.mayHaveSymlinks;
  }

  public Collection<Volume> all() {
    return Collections.unmodifiableCollection(all.values());
  }

  public void mount(Directory covered, MountOptions options) throws ErrnoException {
    memory.requireRoom(ENOMEM);
    cover(covered, options.withFlags(withAtimePolicy(options.flags(), root.flags)));
  }

  Volume cover(Directory covered, MountOptions options) {
    Volume volume = create(options);
    root.mayHaveSymlinks = true;
    volume.mountPoint = covered;
    covered.mounted = volume;
    covered.volume().users++;
    return volume;
  }

  /** The file systems of the tree, each after the one that it is mounted on. */
  public List<Volume> mounted() {
    return all.values().stream().filter(this::isMounted).toList();
  }

  public boolean isMounted(Volume volume) {
    return volume != pipes && volume != console && all.containsKey(volume.device());
  }

  public void remount(Volume volume, MountFlags flags) {
    volume.flags = withAtimePolicy(flags, volume.flags);
  }

  public void unmount(Volume volume) {
    Directory covered = requireNonNull(volume.mountPoint);
    covered.mounted = null;
    covered.volume().users--;
    memory.add(-volume.space().heapBytes());
    all.remove(volume.device());
  }

  private Volume create(MountOptions options) {
    Volume volume = new Volume(++lastDevice, options, memory, clock.now());
    all.put(lastDevice, volume);
    return volume;
  }

  /** The flags with exactly one policy for access times, chosen among several as mount(2) does. */
  private static MountFlags withAtimePolicy(MountFlags flags, MountFlags otherwise) {
    MountFlags asked = flags.and(Volume.ATIME_FLAGS).isEmpty() ? otherwise : flags;
    MountFlags policy =
        asked.has(MS_STRICTATIME)
            ? MS_STRICTATIME
            : asked.has(MS_NOATIME) ? MS_NOATIME : MS_RELATIME;
    return flags.without(Volume.ATIME_FLAGS).or(policy);
  }
}
