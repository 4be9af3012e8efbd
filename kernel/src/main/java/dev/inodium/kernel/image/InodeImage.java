package dev.inodium.kernel.image;

import dev.inodium.kernel.data.FileData;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.PathName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One inode. Fields that its type has no use for are empty.
 *
 * @param data never written again, only shared
 * @param names a directory's entries, oldest first
 */
public record InodeImage(
    long number,
    FileType type,
    Metadata metadata,
    @Nullable FileData data,
    PathName target,
    DeviceNumber device,
    List<Name> names) {
  /** An entry, which leads to the inode at an index of its {@link VolumeImage}. */
  public record Name(Bytes name, int index) {}

  public InodeImage with(Metadata newMetadata, @Nullable FileData newData, List<Name> newNames) {
    return new InodeImage(number, type, newMetadata, newData, target, device, newNames);
  }
}
