package dev.inodium.kernel.tools.fault;

import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.Errno.EDEADLK;
import static dev.inodium.vfs.Errno.EDQUOT;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EFBIG;
import static dev.inodium.vfs.Errno.EINTR;
import static dev.inodium.vfs.Errno.EIO;
import static dev.inodium.vfs.Errno.ELOOP;
import static dev.inodium.vfs.Errno.EMFILE;
import static dev.inodium.vfs.Errno.EMLINK;
import static dev.inodium.vfs.Errno.ENAMETOOLONG;
import static dev.inodium.vfs.Errno.ENFILE;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOLCK;
import static dev.inodium.vfs.Errno.ENOMEM;
import static dev.inodium.vfs.Errno.ENOSPC;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static dev.inodium.vfs.Errno.EPERM;
import static dev.inodium.vfs.Errno.EPIPE;
import static dev.inodium.vfs.Errno.EROFS;
import static dev.inodium.vfs.Errno.EXDEV;
import static dev.inodium.vfs.FlockFlags.LOCK_UN;
import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;

import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.file.OpenPipe;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.FlockFlags;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.LockfCommand;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.notation.Call;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Which errors Linux can give for a call that is in order, on some file system. An error that
 * cannot happen is no fair test of the code that makes the call.
 */
public final class PossibleErrors {
  /** For a call that is swept with no error given: the first of these that it can give. */
  private static final List<Errno> USUAL = List.of(EIO, ENOLCK, EMFILE, ENOMEM);

  private static final Set<String> ADDING =
      named("(mkdir|mknod|link|symlink)(at)?|mkfifo|rename(at2?)?|creat");
  private static final Set<String> STORING = named("p?write|fallocate|fsync|fdatasync|f?setxattr");
  private static final Set<String> ALTERING =
      named("unlink(at)?|rmdir|f?truncate|[lf]?ch(mod|own)(at)?|utimensat|futimens|f?removexattr");
  private static final Set<String> READING =
      named(
          "open(at)?|close|p?read|getdents|listdir|readlink(at)?|[lf]?stat(at|vfs)?|f?access(at)?|f?(get|list)xattr|chdir|chroot|execve|(re|u)?mount");
  private static final Set<String> NEW_DESCRIPTOR =
      named("open(at)?|creat|listdir|dup|pipe2|F_DUPFD.*");
  private static final Set<String> LOCKING = named("F_(OFD_)?SETLKW?|flock|lockf");
  private static final Set<String> INTERRUPTIBLE =
      named("open(at)?|creat|close|p?read|p?write|fsync|fdatasync|fallocate|f?truncate|f?statvfs");

  private PossibleErrors() {}

  private static Set<String> named(String pattern) {
    return CallFamilies.FALLIBLE.stream()
        .filter(Pattern.compile(pattern).asMatchPredicate())
        .collect(Collectors.toUnmodifiableSet());
  }

  public static Optional<Errno> usual(Attempt attempt) {
    return USUAL.stream().filter(errno -> canGive(attempt, errno)).findFirst();
  }

  public static boolean canGive(Attempt attempt, Errno errno) {
    Call call = attempt.call();
    String name = call.name();
    Description file = attempt.file();
    boolean onDisk =
        !(file instanceof OpenPipe)
            && (ADDING.contains(name)
                || STORING.contains(name)
                || ALTERING.contains(name)
                || READING.contains(name));
    boolean adds =
        ADDING.contains(name)
            || opensWith(call, flags -> flags.has(O_CREAT) || flags.has(O_TMPFILE));
    boolean stores =
        adds
            || STORING.contains(name)
            || (name.equals("close") && file != null && file.flags().writable());
    boolean locks = LOCKING.contains(name) && !unlocks(call);
    boolean walks = !call.paths().isEmpty();
    return switch (errno) {
      case EIO -> onDisk;
      case ENOSPC, EDQUOT -> onDisk && stores;
      case EROFS ->
          onDisk
              && !name.equals("close")
              && (stores || ALTERING.contains(name) || opensWith(call, OpenFlags::writable));
      case EMFILE, ENFILE -> NEW_DESCRIPTOR.contains(name);
      case ENOLCK, EDEADLK -> locks;
      case EINTR -> locks || INTERRUPTIBLE.contains(name);
      case EAGAIN -> locks || name.equals("fork") || CallFamilies.TRANSFERS.contains(name);
      case EACCES -> walks || locks || name.contains("xattr");
      case EPERM -> walks || ALTERING.contains(name) || STORING.contains(name);
      case ENOENT, ENOTDIR, ELOOP, ENAMETOOLONG -> walks;
      case EEXIST -> adds;
      case EFBIG -> name.matches("p?write|fallocate|f?truncate");
      case EXDEV, EMLINK ->
          name.matches("(link|rename|mkdir).*") && (errno == EMLINK || !name.startsWith("mkdir"));
      case EPIPE -> name.equals("write");
      default ->
          onDisk
              || locks
              || NEW_DESCRIPTOR.contains(name)
              || name.equals("fork")
              || CallFamilies.TRANSFERS.contains(name);
    };
  }

  private static boolean opensWith(Call call, Predicate<OpenFlags> wanted) {
    return CallFamilies.OPENS.contains(call.name())
        && call.arguments().stream()
            .anyMatch(argument -> argument instanceof OpenFlags flags && wanted.test(flags));
  }

  private static boolean unlocks(Call call) {
    Object request = call.arguments().get(1);
    return (request instanceof LockRequest lock && lock.type() == F_UNLCK)
        || (request instanceof FlockFlags operation && operation.has(LOCK_UN))
        || request == LockfCommand.F_ULOCK;
  }
}
