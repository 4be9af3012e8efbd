package dev.inodium.strace;

import dev.inodium.vfs.PathName;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which calls and paths of a log are worth keeping. */
final class Vocabulary {
  private static final Pattern WANTED =
      Pattern.compile(
          "open(at2?)?|creat|close(_range)?|p?(read|write)(64|v|v2)?|lseek|dup[23]?|fcntl|flock|pipe2?|f(data)?sync|sync(fs)?"
              + "|f?truncate|fallocate|(mkdir|mknod|link|unlink|symlink|readlink)(at)?|rmdir|rename(at2?)?|[lf]?ch(mod|own)(at2?)?|utimensat"
              + "|umask|f?chdir|getcwd|[lf]?stat|(new)?fstatat|statx|f?access(at2?)?|getdents(64)?|copy_file_range|sendfile|splice"
              + "|f?(set|remove)xattr|v?fork|clone3?|execve|exit(_group)?|wait4|geteuid");

  private static final Pattern AT_ITS_START =
      Pattern.compile("writev?|close|dup[23]|v?fork|clone3?|exit(_group)?|execve");

  /**
   * What the loader, the C library and interpreters read to get going, and what is no file on a
   * disk.
   */
  private static final Pattern MACHINERY =
      Pattern.compile(
          "(/usr(/local)?)?/(lib\\w*|s?bin)(/.*)?|/usr/share/(locale|zoneinfo|terminfo)\\S*|/(proc|sys|selinux)(/.*)?|/dev/(?!null$|zero$).*"
              + "|/etc/(ld\\.so\\..*|localtime|locale\\..*|nsswitch\\.conf|selinux.*)|/.*\\.so[.\\d]*|/.*/(glibc-hwcaps|lib/python\\d.*)(/.*)?");

  private Vocabulary() {}

  static boolean isWanted(String name, String line) {
    return switch (name) {
      case "mmap" -> line.contains("MAP_SHARED") && line.contains("PROT_WRITE");
      case "ioctl" -> line.contains("CLEX") || line.contains("FICLONE");
      default -> WANTED.matcher(name).matches();
    };
  }

  /** Whether another process can see its work before it has returned, as a reader sees a write. */
  static boolean actsAtItsStart(String name) {
    return AT_ITS_START.matcher(name).matches();
  }

  static boolean isMachinery(PathName path) {
    return path.isAbsolute() && MACHINERY.matcher(path.bytes().text()).matches();
  }

  /** Whether the error follows from the files and the call, and not from a disk or a signal. */
  static boolean canRepeat(String error) {
    return error.matches(
        "E(NOENT|EXIST|BADF|ISDIR|NOTDIR|NOTEMPTY|INVAL|SPIPE|ACCES|AGAIN|PIPE|LOOP|NAMETOOLONG|NXIO|PERM|DEADLK)");
  }

  /** The flags that a script knows and that mean something on a file system in memory. */
  static String flags(String written) {
    String kept =
        Stream.of(written.split("\\|", -1))
            .map(flag -> flag.replaceFirst("^__", ""))
            .filter(flag -> !flag.matches("O_LARGEFILE|FASYNC|O_ASYNC|AT_NO_AUTOMOUNT|AT_STATX.*|"))
            .collect(Collectors.joining("|"));
    return kept.isEmpty() ? "0" : kept;
  }
}
