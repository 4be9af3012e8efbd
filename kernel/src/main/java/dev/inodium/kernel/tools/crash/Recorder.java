package dev.inodium.kernel.tools.crash;

import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.MutationListener;
import dev.inodium.kernel.inode.Volume;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.tools.fault.CallFamilies;
import dev.inodium.kernel.tools.mapping.StoreWatch;
import dev.inodium.kernel.tools.saved.Reboot;
import dev.inodium.kernel.tools.trace.CallSite;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Records what a running kernel changes. It hears of the changes through listeners, and is an
 * interceptor to know which call made them.
 */
public final class Recorder implements Interceptor {
  private final Disk disk;
  private final StoreWatch stores;
  private final CallSite.Finder sites = new CallSite.Finder();
  private final Set<Thread> changers = new HashSet<>();

  /** The moments, by their order, at which it is not known which stores had been made. */
  private final BitSet uncertain = new BitSet();

  private @Nullable Started started;
  private @Nullable Step step;
  private boolean lastWasStore;
  private int lastLook;
  private boolean sawStores;
  private boolean sawLateStores;
  private boolean isFinished;

  private volatile boolean isOver;
  private volatile @Nullable CallSite straggler;

  private record Started(
      Internals kernel,
      SystemConfig config,
      Nodes nodes,
      EffectLog log,
      List<MutationListener> listeners) {}

  public Recorder(Disk disk) {
    this.disk = disk;
    this.stores = new StoreWatch(this::record, /* mayBeLate= */ !disk.isVersion1);
  }

  /**
   * Begins to record a kernel that was built with this interceptor. What it holds now counts as
   * durable.
   */
  public void start(Kernel kernel, SystemConfig config) {
    Internals internals = Internals.of(kernel);
    Nodes nodes = new Nodes(internals.volumes(), disk);
    EffectLog log = new EffectLog(this::mounts, this::caller);
    List<MutationListener> listeners =
        List.of(
            new NameEffects(nodes, log, disk),
            new InodeEffects(internals, nodes, log, disk),
            new MutationListener() {
              @Override
              public void written(Entry file, long offset, int count) {
                if (step == null) {
                  log.endOperation();
                }
              }
            });
    started = new Started(internals, config, nodes, log, listeners);
    listeners.forEach(internals.tree()::addListener);
    stores.start(internals);
  }

  @Override
  public Result intercept(UnixProcess process, Call call) {
    return stores.intercept(process, call);
  }

  private Result record(UnixProcess process, Call call) {
    // A collector's thread may close a descriptor at any time.
    if (isOver && straggler == null && !call.name().equals("close")) {
      straggler = CallSite.of(new Step(process.pid(), call));
    }
    return started()
        .kernel
        .locked(
            () -> {
              begin(new Step(process.pid(), call));
              if (CallFamilies.SYNCS.contains(call.name())) {
                changers.add(Thread.currentThread());
              }
              try {
                Result result = call.invoke(process);
                noteRemount(process, call, result);
                return result;
              } finally {
                step = null;
                started().log.endOperation();
              }
            });
  }

  /** Linux syncs a file system before it makes it read-only. */
  private void noteRemount(UnixProcess process, Call call, Result result) {
    if (call.name().equals("remount")
        && result instanceof Result.Success
        && call.argument(1, MountFlags.class).has(MS_RDONLY)
        && !disk.isVersion1
        && !isFinished
        && Call.of("stat", call.arguments().get(0))
                .invoke(started().kernel.unobserved(process.pid()).orElseThrow())
            instanceof Result.Success found) {
      EffectLog log = started().log;
      log.makeDurable(
          log.effects.stream()
              .filter(effect -> effect.node.device == ((Stat) found.value()).dev())
              .toList());
    }
  }

  /** A deputy's calls and the acknowledgements around them are ordered by the one who asks. */
  private int threads() {
    return changers.stream().anyMatch(CallSite.Deputy.class::isInstance) ? 1 : changers.size();
  }

  private void begin(@Nullable Step next) {
    step = next;
    started().log.endOperation();
    lastWasStore = false;
    if (!stores.isLate()) {
      lastLook = started().log.now();
    }
  }

  /** A change outside any call is a store to a mapping. */
  private CallSite caller() {
    changers.add(Thread.currentThread());
    if (step != null) {
      return sites.of(step);
    }
    int now = started().log.now();
    if (stores.isLate() && now > lastLook) {
      uncertain.set(lastLook + 1, now + 1);
      sawLateStores = true;
    }
    // Stores that are found together come in the order of their offsets, and not of their making.
    if (lastWasStore) {
      uncertain.set(now);
    }
    lastWasStore = true;
    sawStores = true;
    return sites.ofStore();
  }

  /** Notes that the workload has promised something. */
  public void mark() {
    stores.lookIfDue();
    started()
        .kernel
        .locked(
            () -> {
              if (!isFinished) {
                begin(null);
                changers.add(Thread.currentThread());
                started().log.mark();
              }
              return 0;
            });
  }

  /**
   * Ends the recording.
   *
   * @throws IllegalArgumentException if it has outgrown the heap
   */
  public Recording finish() {
    stores.look();
    Started parts = started();
    return parts.kernel.locked(
        () -> {
          parts.listeners.forEach(parts.kernel.tree()::removeListener);
          isFinished = true;
          parts.log.requireNotFull();
          parts.log.addPoint();
          Recording.Blindness blindness =
              new Recording.Blindness(
                  threads(),
                  sawStores,
                  sawLateStores,
                  parts.kernel.mappings().hidesForce(),
                  uncertain);
          return new Recording(
              disk, parts.nodes, parts.log, new Reboot(parts.kernel, parts.config), blindness);
        });
  }

  /** From now on the workload should make no call. */
  public void expectSilence() {
    isOver = true;
  }

  /** The first call that came all the same. */
  public Optional<CallSite> straggler() {
    return Optional.ofNullable(straggler);
  }

  private List<Point.Mount> mounts() {
    Nodes nodes = started().nodes;
    List<Point.Mount> mounts = new ArrayList<>();
    for (Volume volume : started().kernel.volumes().mounted()) {
      Directory covered = volume.mountPoint();
      mounts.add(
          new Point.Mount(
              nodes.of(volume.root()),
              volume.options(),
              covered == null ? null : nodes.of(covered)));
    }
    return mounts;
  }

  private Started started() {
    return requireNonNull(started, "the recording has not started");
  }
}
