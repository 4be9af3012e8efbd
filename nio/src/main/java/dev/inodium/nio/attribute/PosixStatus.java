package dev.inodium.nio.attribute;

import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;

/** A status with its owner, group and permissions. */
public final class PosixStatus extends BasicStatus implements PosixFileAttributes {
  public PosixStatus(UnixProcess process, Stat stat) {
    super(process, stat);
  }

  @Override
  public UserPrincipal owner() {
    return new Principals(process).user(stat.uid());
  }

  @Override
  public GroupPrincipal group() {
    return new Principals(process).group(stat.gid());
  }

  @Override
  public Set<PosixFilePermission> permissions() {
    return Modes.permissions(stat.mode());
  }
}
