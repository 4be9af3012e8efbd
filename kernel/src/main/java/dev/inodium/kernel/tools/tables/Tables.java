package dev.inodium.kernel.tools.tables;

import static dev.inodium.vfs.LockType.F_WRLCK;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.LockType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Stat;
import java.util.List;
import java.util.OptionalLong;

/**
 * The textbook's three tables and the directory tree at one moment. Descriptions and inodes have
 * ids that last from one picture of a {@link TableCapture} to the next, and are never reused.
 *
 * @param names the tree, depth first and sorted
 */
public record Tables(
    List<ProcessRow> processes,
    List<DescriptionRow> descriptions,
    List<InodeRow> inodes,
    List<NameRow> names) {
  /** A process. Its directories are paths from the true root. */
  public record ProcessRow(
      int pid,
      Ids user,
      Ids group,
      List<Integer> groups,
      Mode umask,
      Bytes workingDirectory,
      Bytes root,
      List<DescriptorRow> descriptors) {}

  /** A slot of a descriptor table, and the id of the description in it. */
  public record DescriptorRow(int fd, int description, boolean closesOnExec) {}

  /**
   * An open file description.
   *
   * @param offset absent where there is no seeking, as in a pipe
   * @param inode the id of its inode
   * @param path the present path of the name that it was opened by
   */
  public record DescriptionRow(
      int id, OpenFlags flags, OptionalLong offset, int references, int inode, Bytes path) {}

  /**
   * An inode that has a name or is in use.
   *
   * @param size for a pipe, the bytes waiting in it
   * @param head the first bytes of a regular file, or the target of a link
   */
  public record InodeRow(
      int id, Stat stat, Place place, long size, Bytes head, List<LockRow> locks) {}

  /** Where an inode is kept. */
  public enum Place {
    /** On a file system of the tree. */
    TREE,
    /** Nowhere: it is an unnamed pipe. */
    PIPES,
    /** Nowhere: it is the device that descriptors 0 to 2 start on. */
    CONSOLE
  }

  /** The kinds of lock, which differ in who owns them. */
  public enum LockKind {
    PROCESS,
    DESCRIPTION,
    FLOCK
  }

  /**
   * A lock on the bytes from {@code first} to {@code last}.
   *
   * @param owner a pid for {@link LockKind#PROCESS}, and else the id of a description
   */
  public record LockRow(LockKind kind, int owner, LockType type, long first, long last) {
    @Override
    public String toString() {
      String holder = (kind == LockKind.PROCESS ? "process " : "description #") + owner;
      return kind == LockKind.FLOCK
          ? (type == F_WRLCK ? "LOCK_EX" : "LOCK_SH") + " by " + holder
          : type + " " + first + ".." + (last == Long.MAX_VALUE ? "end" : last) + " by " + holder;
    }
  }

  /**
   * A directory entry, or the root.
   *
   * @param directory the id of the directory that holds it, or 0 for the root
   * @param inode the id of the inode that a walk arrives at, which at a mount point is the mounted
   *     root
   */
  public record NameRow(
      int directory, int depth, Bytes name, int inode, FileType type, boolean isMountPoint) {}
}
