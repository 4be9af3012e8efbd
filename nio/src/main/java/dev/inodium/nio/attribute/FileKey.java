package dev.inodium.nio.attribute;

import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import org.jspecify.annotations.Nullable;

/** Identifies an inode among those of all kernels. */
public record FileKey(UnixSystem system, long dev, long ino) {
  public static FileKey of(UnixProcess process, Stat stat) {
    return new FileKey(process.system(), stat.dev(), stat.ino());
  }

  @Override
  public int hashCode() {
    return Long.hashCode(dev) + Long.hashCode(ino);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FileKey that
        && dev == that.dev
        && ino == that.ino
        && system.equals(that.system);
  }

  @Override
  public String toString() {
    return "(dev=" + Long.toHexString(dev) + ",ino=" + ino + ")";
  }
}
