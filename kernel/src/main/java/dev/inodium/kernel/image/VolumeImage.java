package dev.inodium.kernel.image;

import dev.inodium.vfs.MountOptions;
import java.util.List;

/**
 * One file system, as a flat list so that nothing has to recurse. The root comes first, and each
 * directory before what it contains.
 *
 * @param coveredVolume the index of the file system that this one is mounted on, or -1 for the root
 *     file system
 * @param coveredInode the index there of the directory that it covers
 */
public record VolumeImage(
    MountOptions options,
    int coveredVolume,
    int coveredInode,
    long lastInodeNumber,
    List<InodeImage> inodes) {}
