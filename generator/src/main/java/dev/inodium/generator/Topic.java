package dev.inodium.generator;

import java.util.Locale;

/** A family of calls and situations that generated scripts dwell on. */
public enum Topic {
  NAMES,
  DATA,
  DIRECTORIES,
  USERS,
  TIMES,
  LOCKS,
  PIPES,
  DEVICES,
  MOUNTS,
  LIMITS,
  XATTRS,
  EXEC;

  /** Whether the host backend can run it only as root. */
  public boolean needsRoot() {
    return this == USERS || this == DEVICES;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
