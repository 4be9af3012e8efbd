package dev.inodium.kernel.inode;

import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.FileType;

/** A device node or a socket: an inode that only stands for something outside the file system. */
public final class SpecialFile extends Inode {
  private final FileType type;
  private final DeviceNumber device;

  public SpecialFile(Birth birth, FileType type, DeviceNumber device) {
    super(birth);
    this.type = type;
    this.device = device;
  }

  @Override
  public FileType type() {
    return type;
  }

  @Override
  public DeviceNumber device() {
    return device;
  }
}
