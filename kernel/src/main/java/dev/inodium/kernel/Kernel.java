package dev.inodium.kernel;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.gate.BareSystem;
import dev.inodium.kernel.gate.Parts;
import dev.inodium.kernel.inode.Images;
import dev.inodium.kernel.inode.Volume;
import dev.inodium.kernel.internal.Facade;
import dev.inodium.kernel.machine.Clock;
import dev.inodium.kernel.tools.fault.Injector;
import dev.inodium.kernel.tools.fsck.Fsck;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.notation.Interceptor;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The file-system half of a Unix kernel, in memory, behaving as Linux does on tmpfs.
 *
 * <p>Any thread may make any call, and each call is atomic. Kernels share nothing and start no
 * threads. The same configuration and calls always give the same results.
 */
@SuppressWarnings("exports") // The superclass has no member that users could reach.
public final class Kernel extends Facade implements UnixSystem {
  private final Parts parts;

  private final SystemConfig config;
  private final @Nullable Faults faults;
  private final UnixSystem calls;
  private final UnixProcess init;

  private Kernel(Builder builder, SystemConfig config, Parts parts) throws ErrnoException {
    super(parts);
    this.parts = parts;
    this.config = config;
    Snapshot origin = builder.origin == null ? null : builder.origin.withRoot(config.root());
    faults = builder.faults;

    if (origin != null) {
      parts.tree().clock().advance(origin.advanced());
      Images.restore(origin.image(), parts.volumes());
      if (origin != builder.origin) {
        parts.volumes().root().space().requireWithinLimits();
      }
    }
    List<Interceptor> interceptors = new ArrayList<>();
    if (builder.trace != null) {
      interceptors.add(builder.trace.attach(parts, config, origin));
    }
    if (faults != null) {
      interceptors.add(
          Injector.of(
              faults,
              parts,
              config.seed(),
              builder.trace == null ? note -> {} : builder.trace::note));
    }
    interceptors.addAll(builder.interceptors);
    // Interceptors make their calls on the bare system, since this one would hand them back.
    UnixSystem system =
        new BareSystem(
            parts,
            origin == null && config.hasStandardLayout(),
            interceptors.isEmpty() ? this : null);
    UnixProcess first = system.init();
    for (Interceptor interceptor : interceptors) {
      first = interceptor.around(system.init(), this);
      system = interceptor.around(system);
    }
    calls = system;
    init = first;
  }

  /** A kernel with an empty root and the defaults that {@link Builder} describes. */
  public static Kernel create() {
    return builder().build();
  }

  /** Begins to configure a kernel. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public UnixProcess init() {
    return init;
  }

  /** The kernel's present time. */
  public Instant now() {
    return parts.locked(() -> parts.tree().clock().now().toInstant());
  }

  /**
   * Moves the kernel's time by the duration, on top of whatever its clock does, and returns the new
   * time.
   */
  public Instant advance(Duration duration) {
    return parts.locked(
        () -> {
          parts.tree().clock().advance(duration);
          return now();
        });
  }

  /** Advances the time by a second. */
  @Override
  public Timespec tick() throws ErrnoException {
    return calls.tick();
  }

  @Override
  public List<TreeEntry> dump() throws ErrnoException {
    return calls.dump();
  }

  @Override
  public void typeAtTerminal(Bytes input) throws ErrnoException {
    calls.typeAtTerminal(input);
  }

  @Override
  public Bytes takeTerminalOutput() throws ErrnoException {
    return calls.takeTerminalOutput();
  }

  /**
   * Checks link counts, reference counts, space and locks against what really exists, and describes
   * each mismatch. Any is a bug in Inodium.
   */
  public List<String> fsck() {
    return parts.locked(
        () -> {
          parts.volumes().all().forEach(Volume::readAll);
          return Fsck.run(parts.volumes(), parts.tasks(), parts.services(), parts.terminal());
        });
  }

  /**
   * The files as they are now, from which any number of kernels can start. Their bytes are shared,
   * not copied.
   */
  public Snapshot snapshot() {
    parts.mappings().writeBack();
    return parts.locked(
        () ->
            new Snapshot(
                Images.capture(parts.volumes()),
                config,
                parts.tree().clock().source(),
                parts.tree().clock().advanced(),
                parts.memory().limit()));
  }

  /**
   * Ends every process.
   *
   * @throws AssertionError if the kernel has {@link Faults} with a rule that never fired
   */
  @Override
  public void close() {
    calls.close();
    if (faults != null) {
      faults.close();
    }
  }

  /** The choices that are made before a kernel starts. */
  public static final class Builder {
    private static final long LEAST_MEMORY = 64 * 1024;

    private SystemConfig config = SystemConfig.DEFAULT;
    private InstantSource clock = Clock.STANDING;
    private @Nullable Long seed;
    private @Nullable Boolean shuffledListings;
    private @Nullable Snapshot origin;
    private @Nullable Trace trace;
    private @Nullable Faults faults;
    private long memoryLimit = shareOf(Runtime.getRuntime().maxMemory());

    private final List<Interceptor> interceptors = new ArrayList<>();

    private Builder() {}

    Builder(Snapshot origin) {
      this.origin = origin;
    }

    /**
     * Leaves the rest of the program a fifth of the heap and 96 MiB at least, or half of a small
     * heap.
     */
    private static long shareOf(long heap) {
      return Math.max(heap / 2, Math.min(heap / 5 * 4, heap - (96 << 20)));
    }

    private SystemConfig finalConfig() {
      return config
          .withSeed(seed == null ? config.seed() : seed)
          .withShuffledListings(
              shuffledListings == null ? config.shufflesListings() : shuffledListings);
    }

    /**
     * The root file system, its layout and the {@code fs.protected_*} settings. The default is
     * {@link SystemConfig#DEFAULT}.
     */
    public Builder config(SystemConfig config) {
      this.config = requireNonNull(config);
      return this;
    }

    /**
     * Where time stamps come from. By default time stands at the start of 2025 until {@link
     * Kernel#advance} moves it, so that runs repeat.
     */
    public Builder clock(InstantSource clock) {
      this.clock = requireNonNull(clock);
      return this;
    }

    /**
     * Decides the bytes of {@code /dev/urandom} and the order of shuffled listings. The default is
     * 0.
     */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /**
     * Lists directories in an order that the seed decides, to catch code that depends on one. By
     * default the newest entry comes first, as on tmpfs.
     */
    public Builder shuffledListings(boolean shuffled) {
      this.shuffledListings = shuffled;
      return this;
    }

    /**
     * About how much heap the kernel may take, across all its file systems, before calls fail with
     * ENOSPC. The default is four fifths of the JVM's maximum, or down to half of a small one;
     * lower it when several kernels may fill up at once.
     *
     * @throws IllegalArgumentException if it is less than 64 KiB
     */
    public Builder memoryLimit(long bytes) {
      if (bytes < LEAST_MEMORY) {
        throw new IllegalArgumentException(
            "a kernel needs at least " + LEAST_MEMORY + " bytes, not " + bytes);
      }
      this.memoryLimit = bytes;
      return this;
    }

    /** Records every call in the trace, which must be new. */
    public Builder trace(Trace trace) {
      this.trace = requireNonNull(trace);
      return this;
    }

    /**
     * Makes calls fail as the rules say. Rules can be added at any time, and closing the kernel
     * fails if one never fired.
     */
    public Builder faults(Faults faults) {
      this.faults = requireNonNull(faults);
      return this;
    }

    /**
     * Passes every call through the interceptor, to see, change or answer it. Of several, the last
     * one added sees a call first. A kernel without any pays nothing for this.
     */
    public Builder intercept(Interceptor interceptor) {
      interceptors.add(requireNonNull(interceptor));
      return this;
    }

    /**
     * Starts the kernel.
     *
     * @throws IllegalArgumentException if the root file system cannot take the standard layout, or
     *     the files of the snapshot
     */
    public Kernel build() {
      try {
        SystemConfig chosen = finalConfig();
        return new Kernel(this, chosen, new Parts(chosen, clock, memoryLimit));
      } catch (ErrnoException e) {
        throw new IllegalArgumentException(
            (origin == null ? "cannot lay out the standard files: " : "the snapshot does not fit: ")
                + e.getMessage(),
            e);
      }
    }
  }
}
