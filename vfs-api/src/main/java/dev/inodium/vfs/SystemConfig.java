package dev.inodium.vfs;

import static dev.inodium.vfs.MountFlags.MS_DEV;
import static dev.inodium.vfs.MountFlags.MS_RELATIME;
import static dev.inodium.vfs.MountFlags.MS_STRICTATIME;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The state in which a system starts, on any backend. Immutable. */
public final class SystemConfig {
  /**
   * An empty root with working devices and relatime, where a call that has to wait holds its
   * thread.
   */
  public static final SystemConfig DEFAULT =
      new SystemConfig(
          MountOptions.DEFAULT.withFlags(MS_DEV.or(MS_RELATIME)),
          Protections.DEFAULT,
          false,
          false,
          0,
          false);

  /**
   * How scripts start: an empty root without devices and with strictatime, where a call that has to
   * wait is suspended.
   */
  public static final SystemConfig SCRIPT =
      DEFAULT.withRoot(MountOptions.DEFAULT.withFlags(MS_STRICTATIME)).withSuspendedCalls(true);

  private final MountOptions root;
  private final Protections protections;
  private final boolean standardLayout;
  private final boolean suspendsCalls;
  private final long seed;
  private final boolean shuffledListings;

  private SystemConfig(
      MountOptions root,
      Protections protections,
      boolean standardLayout,
      boolean suspendsCalls,
      long seed,
      boolean shuffledListings) {
    this.root = root;
    this.protections = protections;
    this.standardLayout = standardLayout;
    this.suspendsCalls = suspendsCalls;
    this.seed = seed;
    this.shuffledListings = shuffledListings;
  }

  /**
   * With these options for the root file system. Without a flag for access times it has relatime.
   */
  public SystemConfig withRoot(MountOptions root) {
    return new SystemConfig(
        root, protections, standardLayout, suspendsCalls, seed, shuffledListings);
  }

  /** With these {@code fs.protected_*} settings. */
  public SystemConfig withProtections(Protections protections) {
    return new SystemConfig(
        root, protections, standardLayout, suspendsCalls, seed, shuffledListings);
  }

  /**
   * Whether to start with the {@link StandardLayout}, for code that expects {@code /dev}, {@code
   * /tmp} and {@code /etc}.
   */
  public SystemConfig withStandardLayout(boolean standardLayout) {
    return new SystemConfig(
        root, protections, standardLayout, suspendsCalls, seed, shuffledListings);
  }

  /**
   * Whether a call that has to wait throws {@link CallBlockedException} instead of holding its
   * thread, so that one thread can drive many processes.
   */
  public SystemConfig withSuspendedCalls(boolean suspendsCalls) {
    return new SystemConfig(
        root, protections, standardLayout, suspendsCalls, seed, shuffledListings);
  }

  /**
   * With this seed for {@code /dev/urandom} and for shuffled listings. The real kernel ignores it.
   */
  public SystemConfig withSeed(long seed) {
    return new SystemConfig(
        root, protections, standardLayout, suspendsCalls, seed, shuffledListings);
  }

  /** Whether directories list in an order that the seed decides. The real kernel ignores it. */
  public SystemConfig withShuffledListings(boolean shuffledListings) {
    return new SystemConfig(
        root, protections, standardLayout, suspendsCalls, seed, shuffledListings);
  }

  /** See {@link #withSeed}. */
  public long seed() {
    return seed;
  }

  /** See {@link #withShuffledListings}. */
  public boolean shufflesListings() {
    return shuffledListings;
  }

  /** The options of the root file system. */
  public MountOptions root() {
    return root;
  }

  /** The {@code fs.protected_*} settings. */
  public Protections protections() {
    return protections;
  }

  /** See {@link #withStandardLayout}. */
  public boolean hasStandardLayout() {
    return standardLayout;
  }

  /** See {@link #withSuspendedCalls}. */
  public boolean suspendsCalls() {
    return suspendsCalls;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SystemConfig that
        && root.equals(that.root)
        && protections.equals(that.protections)
        && standardLayout == that.standardLayout
        && suspendsCalls == that.suspendsCalls
        && seed == that.seed
        && shuffledListings == that.shuffledListings;
  }

  @Override
  public int hashCode() {
    return Objects.hash(root, protections, standardLayout, suspendsCalls, seed, shuffledListings);
  }
}
