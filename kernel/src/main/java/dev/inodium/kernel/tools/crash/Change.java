package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.image.Metadata;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an effect does if it reaches the disk. */
sealed interface Change {
  /** Sets one or two names at once. */
  record Names(List<Binding> bindings, String words) implements Change {}

  /** A name now leads to an inode, or with null to nothing. */
  record Binding(Slot slot, @Nullable Node inode) {}

  /** {@code timesSet} is a hash of the time stamps that a call has set on purpose, or 0. */
  record SetMetadata(Metadata metadata, long timesSet) implements Change {}

  /**
   * A write has made the file this long.
   *
   * @param from where the write's bytes begin in this step
   * @param data those bytes, if stale ones can show in their place
   */
  record Grow(long size, long from, @Nullable Effect data) implements Change {}

  /**
   * The size was set, and whatever lay beyond it is gone.
   *
   * @param earlierSmaller the latest resize before this one that cut more off
   */
  record Resize(long size, @Nullable Effect earlierSmaller) implements Change {}

  record Punch(long from, long to) implements Change {}

  /**
   * Bytes within one sector.
   *
   * @param block holds them
   * @param beneath the earlier writes to the sector that still show around them, latest first
   */
  record Data(Page page, long offset, int length, Block block, @Nullable Layer beneath)
      implements Change {
    boolean covers(Data other) {
      return offset <= other.offset && other.offset + other.length <= offset + length;
    }
  }

  /** A list of writes, whose tail other lists share. */
  record Layer(Effect write, @Nullable Layer next) {}
}
