package dev.inodium.conformance.host;

import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import java.util.Locale;

/** The numbers of the system calls of x86-64 Linux that the backend makes. */
public enum Sys {
  READ(0),
  WRITE(1),
  CLOSE(3),
  POLL(7),
  LSEEK(8),
  MPROTECT(10),
  RT_SIGACTION(13),
  RT_SIGPROCMASK(14),
  IOCTL(16),
  PREAD(17),
  PWRITE(18),
  MADVISE(28),
  DUP(32),
  DUP2(33),
  GETPID(39),
  CLONE(56),
  WAIT4(61),
  KILL(62),
  FCNTL(72),
  FLOCK(73),
  FSYNC(74),
  FDATASYNC(75),
  TRUNCATE(76),
  FTRUNCATE(77),
  GETCWD(79),
  CHDIR(80),
  FCHDIR(81),
  FCHMOD(91),
  FCHOWN(93),
  UMASK(95),
  GETRLIMIT(97),
  SETUID(105),
  SETGID(106),
  GETEUID(107),
  GETEGID(108),
  SETSID(112),
  GETGROUPS(115),
  SETGROUPS(116),
  SETRESUID(117),
  GETRESUID(118),
  SETRESGID(119),
  GETRESGID(120),
  STATFS(137),
  FSTATFS(138),
  PIVOT_ROOT(155),
  PRCTL(157),
  SETRLIMIT(160),
  CHROOT(161),
  MOUNT(165),
  UMOUNT(166),
  SETXATTR(188),
  FSETXATTR(190),
  GETXATTR(191),
  FGETXATTR(193),
  LISTXATTR(194),
  FLISTXATTR(196),
  REMOVEXATTR(197),
  FREMOVEXATTR(199),
  FUTEX(202),
  GETDENTS(217),
  CLOCK_GETTIME(228),
  OPENAT(257),
  MKDIRAT(258),
  MKNODAT(259),
  FCHOWNAT(260),
  UNLINKAT(263),
  LINKAT(265),
  SYMLINKAT(266),
  READLINKAT(267),
  FCHMODAT(268),
  UNSHARE(272),
  UTIMENSAT(280),
  FALLOCATE(285),
  DUP3(292),
  PIPE2(293),
  SYNC_FILE_RANGE(277),
  SYNCFS(306),
  RENAMEAT2(316),
  MEMFD_CREATE(319),
  EXECVEAT(322),
  STATX(332),
  PIDFD_OPEN(434),
  CLOSE_RANGE(436),
  FACCESSAT(439),
  MOUNT_SETATTR(442);

  final int number;

  Sys(int number) {
    this.number = number;
  }

  /** The failure that a negative result of this call stands for. */
  ErrnoException failure(long result) {
    Errno errno =
        Errno.ofNumber((int) -result)
            .orElseThrow(() -> new IllegalStateException(this + " failed with errno " + -result));
    return errno.because("").in(name().toLowerCase(Locale.ROOT));
  }
}
