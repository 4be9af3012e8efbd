package dev.inodium.shell;

import dev.inodium.libc.DirStream;
import dev.inodium.libc.Libc;
import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Timespec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Looking at files, as several commands do. */
final class FileLookup {
  private FileLookup() {}

  /** The names in a directory, in the kernel's order and without the dots. */
  static List<String> names(Libc libc, String directory) throws ErrnoException {
    return List.copyOf(entries(libc, directory).keySet());
  }

  /** As {@link #names}, with the types that the directory itself records. */
  static Map<String, FileType> entries(Libc libc, String directory) throws ErrnoException {
    DirStream stream = libc.opendir(ByteStrings.toPath(directory));
    try {
      Map<String, FileType> names = new LinkedHashMap<>();
      for (Optional<DirEntry> entry = libc.readdir(stream);
          entry.isPresent();
          entry = libc.readdir(stream)) {
        if (!entry.get().isDots()) {
          names.put(ByteStrings.of(entry.get().name()), entry.get().type());
        }
      }
      return names;
    } finally {
      libc.closedir(stream);
    }
  }

  static Stat stat(Libc libc, String path, boolean follow) throws ErrnoException {
    return follow
        ? libc.process().stat(ByteStrings.toPath(path))
        : libc.process().lstat(ByteStrings.toPath(path));
  }

  static Optional<Stat> status(Libc libc, String path, boolean follow) {
    try {
      return Optional.of(stat(libc, path, follow));
    } catch (ErrnoException e) {
      return Optional.empty();
    }
  }

  static boolean isDirectory(Stat stat) {
    return stat.type() == FileType.DIRECTORY;
  }

  static boolean isLink(Stat stat) {
    return stat.type() == FileType.SYMLINK;
  }

  static String join(String directory, String name) {
    return directory.endsWith("/") ? directory + name : directory + "/" + name;
  }

  /** The letter of find's -type. */
  static char letter(FileType type) {
    return switch (type) {
      case REGULAR -> 'f';
      case DIRECTORY -> 'd';
      case SYMLINK -> 'l';
      case FIFO -> 'p';
      case CHARACTER_DEVICE -> 'c';
      case BLOCK_DEVICE -> 'b';
      case SOCKET -> 's';
    };
  }

  /** As in {@code drwxr-xr-t}. */
  static String modeText(Stat stat) {
    return (stat.type() == FileType.REGULAR ? '-' : letter(stat.type()))
        + rightsText(stat.mode().bits());
  }

  static String rightsText(int mode) {
    StringBuilder text = new StringBuilder();
    for (int who = 2; who >= 0; who--) {
      int bits = mode >> (3 * who);
      String execute = (mode & (01000 << who)) == 0 ? "-x" : who == 0 ? "Tt" : "Ss";
      text.append((bits & 4) != 0 ? 'r' : '-')
          .append((bits & 2) != 0 ? 'w' : '-')
          .append(execute.charAt(bits & 1));
    }
    return text.toString();
  }

  /** In UTC; a time beyond the calendar is given in seconds. */
  static String timeText(Timespec time, String pattern) {
    try {
      return java.time.format.DateTimeFormatter.ofPattern(pattern, Locale.US)
          .format(time.toInstant().atOffset(java.time.ZoneOffset.UTC));
    } catch (java.time.DateTimeException e) {
      return String.valueOf(time.sec());
    }
  }
}
