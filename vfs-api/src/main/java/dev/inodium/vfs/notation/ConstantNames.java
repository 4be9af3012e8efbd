package dev.inodium.vfs.notation;

import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_SYNC;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.FileType;
import dev.inodium.vfs.LockType;
import dev.inodium.vfs.LockfCommand;
import dev.inodium.vfs.Numbered;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Resource;
import dev.inodium.vfs.Whence;
import dev.inodium.vfs.script.ScriptFlags;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Every constant that a script may use, with its value on Linux. */
final class ConstantNames {
  static final Set<String> WORDS = Set.of("NULL", "UTIME_NOW", "UTIME_OMIT");

  static final Map<String, Integer> FCNTL_COMMANDS =
      Map.ofEntries(
          Map.entry("F_DUPFD", 0),
          Map.entry("F_GETFD", 1),
          Map.entry("F_SETFD", 2),
          Map.entry("F_GETFL", 3),
          Map.entry("F_SETFL", 4),
          Map.entry("F_GETLK", 5),
          Map.entry("F_SETLK", 6),
          Map.entry("F_SETLKW", 7),
          Map.entry("F_OFD_GETLK", 36),
          Map.entry("F_OFD_SETLK", 37),
          Map.entry("F_OFD_SETLKW", 38),
          Map.entry("F_DUPFD_CLOEXEC", 1030));

  static final Map<String, Integer> NUMBERS = numbers();

  /** The fields of C's structures, by the shorter names that scripts have for them. */
  private static final Map<String, String> C_FIELDS =
      Map.of(
          "l_type",
          "type",
          "l_whence",
          "whence",
          "l_start",
          "start",
          "l_len",
          "len",
          "l_pid",
          "pid",
          "tv_sec",
          "sec",
          "tv_nsec",
          "nsec");

  private ConstantNames() {}

  static String field(String name) {
    return C_FIELDS.getOrDefault(name, name);
  }

  private static Map<String, Integer> numbers() {
    Map<String, Integer> all = new HashMap<>(FCNTL_COMMANDS);
    all.putAll(ScriptFlags.byName());
    for (Numbered[] constants :
        new Numbered[][] {
          Whence.values(), LockType.values(), LockfCommand.values(), Resource.values()
        }) {
      for (Numbered constant : constants) {
        all.put(constant.toString(), constant.number());
      }
    }
    all.remove("INVALID");
    for (FileType type : FileType.values()) {
      all.put(of(type), type.bits());
    }
    List<String> classes = List.of("OTH", "GRP", "USR");
    for (int i = 0; i < classes.size(); i++) {
      all.put("S_IR" + classes.get(i), 4 << (3 * i));
      all.put("S_IW" + classes.get(i), 2 << (3 * i));
      all.put("S_IX" + classes.get(i), 1 << (3 * i));
      all.put("S_IRWX" + classes.get(i).charAt(0), 7 << (3 * i));
    }
    all.putAll(
        Map.of(
            "AT_FDCWD",
            AT_FDCWD,
            "FD_CLOEXEC",
            1,
            "RLIM_INFINITY",
            -1,
            "O_NDELAY",
            O_NONBLOCK.bits(),
            "O_RSYNC",
            O_SYNC.bits(),
            "O_LARGEFILE",
            0,
            "STDIN_FILENO",
            0,
            "STDOUT_FILENO",
            1,
            "STDERR_FILENO",
            2));
    all.putAll(
        Map.of(
            "EXIT_SUCCESS", 0, "EXIT_FAILURE", 1, "BUFSIZ", 8192, "PATH_MAX", PathName.PATH_MAX));
    return Map.copyOf(all);
  }

  /** The constant for a file type, such as S_IFREG. */
  static String of(FileType type) {
    return type == FileType.FIFO ? "S_IFIFO" : "S_IF" + type.shortName().toUpperCase(Locale.ROOT);
  }
}
