package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.image.VolumeImage;
import dev.inodium.vfs.Bytes;
import java.util.List;

/**
 * The files after one crash.
 *
 * @param fingerprint equal for two states that look the same, apart from times and inode numbers
 */
public record CrashState(List<VolumeImage> image, Bytes fingerprint) {}
