package dev.inodium.fuse.protocol;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;

/** The kinds of request. The real kernel does without the others, once it is told ENOSYS. */
public enum Opcode {
  LOOKUP(1),
  FORGET(2),
  GETATTR(3),
  SETATTR(4),
  READLINK(5),
  SYMLINK(6),
  MKNOD(8),
  MKDIR(9),
  UNLINK(10),
  RMDIR(11),
  RENAME(12),
  LINK(13),
  OPEN(14),
  READ(15),
  WRITE(16),
  STATFS(17),
  RELEASE(18),
  FSYNC(20),
  SETXATTR(21),
  GETXATTR(22),
  LISTXATTR(23),
  REMOVEXATTR(24),
  FLUSH(25),
  INIT(26),
  OPENDIR(27),
  READDIR(28),
  RELEASEDIR(29),
  FSYNCDIR(30),
  CREATE(35),
  INTERRUPT(36),
  DESTROY(38),
  IOCTL(39),
  BATCH_FORGET(42),
  FALLOCATE(43),
  RENAME2(45),
  LSEEK(46),
  SYNCFS(50),
  TMPFILE(51),
  OTHER(0);

  private static final Opcode[] BY_NUMBER = new Opcode[64];
  private static final Set<Opcode> CHANGING =
      EnumSet.of(
          SETATTR,
          SYMLINK,
          MKNOD,
          MKDIR,
          UNLINK,
          RMDIR,
          RENAME,
          LINK,
          WRITE,
          FSYNC,
          SETXATTR,
          REMOVEXATTR,
          FSYNCDIR,
          CREATE,
          FALLOCATE,
          RENAME2,
          SYNCFS,
          TMPFILE);

  static {
    Arrays.fill(BY_NUMBER, OTHER);
    for (Opcode opcode : values()) {
      BY_NUMBER[opcode.number] = opcode;
    }
  }

  private final int number;

  Opcode(int number) {
    this.number = number;
  }

  static Opcode of(int number) {
    return number < BY_NUMBER.length ? BY_NUMBER[number] : OTHER;
  }

  /** Whether it changes or syncs something. An OPEN does so only with O_TRUNC. */
  public boolean changes() {
    return CHANGING.contains(this);
  }
}
