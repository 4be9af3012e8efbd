package dev.inodium.nio.attribute;

import dev.inodium.nio.path.View;
import dev.inodium.vfs.Stat;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;

/** A status with its owner, group and permissions. */
public final class PosixStatus extends BasicStatus implements PosixFileAttributes {
  private final View view;

  public PosixStatus(View view, Stat stat) {
    super(view.processEvenIfClosed(), stat);
    this.view = view;
  }

  @Override
  public UserPrincipal owner() {
    return view.accounts().user(stat.uid());
  }

  @Override
  public GroupPrincipal group() {
    return view.accounts().group(stat.gid());
  }

  @Override
  public Set<PosixFilePermission> permissions() {
    return Modes.permissions(stat.mode());
  }

  long device() {
    return view.deviceNumber(stat.dev());
  }
}
