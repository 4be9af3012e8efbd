package dev.inodium.vfs;

/**
 * The capacity of a file system. See statvfs(3).
 *
 * @param bsize the bytes in a block
 * @param blocks the blocks in all
 * @param bfree the blocks that are free
 * @param files the inodes in all
 * @param ffree the inodes that are free
 * @param namemax the most bytes in a name
 * @param flags whichever hold of MS_RDONLY, MS_NOSUID, MS_NODEV, MS_NOEXEC, MS_MANDLOCK, MS_NOATIME
 *     and MS_RELATIME
 */
public record StatVfs(
    int bsize, long blocks, long bfree, long files, long ffree, int namemax, MountFlags flags) {}
