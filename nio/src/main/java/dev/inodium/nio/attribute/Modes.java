package dev.inodium.nio.attribute;

import dev.inodium.nio.jdk.Callers;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.util.EnumSet;
import java.util.Set;

/** Between Java's permission sets and Unix's bits. */
public final class Modes {
  private static final PosixFilePermission[] ALL = PosixFilePermission.values();

  private Modes() {}

  public static Mode of(Set<?> permissions) {
    int bits = 0;
    for (Object permission : permissions) {
      bits |= bit((PosixFilePermission) permission);
    }
    return Mode.of(bits);
  }

  /** The mode to create a file with: that among the attributes, or else the given one. */
  public static Mode initial(int otherwise, PathName path, FileAttribute<?>... attributes) {
    Mode mode =
        Mode.of(
            attributes.length == 0 && Callers.isCreatingTemporary(path)
                ? otherwise & 0700
                : otherwise);
    for (FileAttribute<?> attribute : attributes) {
      if (!attribute.name().equals("posix:permissions")
          && !attribute.name().equals("unix:permissions")) {
        throw new UnsupportedOperationException(
            "'" + attribute.name() + "' not supported as initial attribute");
      }
      mode = of((Set<?>) attribute.value());
    }
    return mode;
  }

  static Set<PosixFilePermission> permissions(Mode mode) {
    Set<PosixFilePermission> permissions = EnumSet.noneOf(PosixFilePermission.class);
    for (PosixFilePermission permission : ALL) {
      if ((mode.bits() & bit(permission)) != 0) {
        permissions.add(permission);
      }
    }
    return permissions;
  }

  @SuppressWarnings("EnumOrdinal") // The constants are in the order of the bits.
  private static int bit(PosixFilePermission permission) {
    return 0400 >> permission.ordinal();
  }
}
