package dev.inodium.kernel.image;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Timespec;
import java.util.SortedMap;

/** What an inode has besides its contents and its link count. */
public record Metadata(
    int mode,
    int uid,
    int gid,
    Timespec atime,
    Timespec mtime,
    Timespec ctime,
    Timespec btime,
    SortedMap<Bytes, Bytes> xattrs) {}
