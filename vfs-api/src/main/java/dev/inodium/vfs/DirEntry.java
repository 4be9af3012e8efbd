package dev.inodium.vfs;

/**
 * One name in a directory. See getdents(2).
 *
 * @param name the name
 * @param type the kind of inode
 * @param ino the inode's number; at a mount point, that of the covered directory
 * @param next the offset to give to lseek to go on after this entry
 */
public record DirEntry(Bytes name, FileType type, long ino, long next) {
  /** Whether the name is {@code .} or {@code ..}. */
  public boolean isDots() {
    return !name.isEmpty()
        && name.length() <= 2
        && name.byteAt(0) == '.'
        && name.byteAt(name.length() - 1) == '.';
  }
}
