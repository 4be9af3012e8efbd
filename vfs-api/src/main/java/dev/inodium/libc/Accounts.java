package dev.inodium.libc;

import static dev.inodium.vfs.Errno.ENOENT;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The users and groups of the tree's own {@code /etc}, read anew each time. A malformed line is
 * passed over, and a missing file has no lines.
 */
final class Accounts {
  private Accounts() {}

  static Stream<Passwd> users(Stdio libc) throws ErrnoException {
    return lines(libc, "/etc/passwd", 7)
        .filter(f -> isId(f[2]) && isId(f[3]))
        .map(
            f ->
                new Passwd(
                    f[0],
                    f[1],
                    Integer.parseUnsignedInt(f[2]),
                    Integer.parseUnsignedInt(f[3]),
                    f[4],
                    f[5],
                    f[6]));
  }

  static Stream<Group> groups(Stdio libc) throws ErrnoException {
    return lines(libc, "/etc/group", 4)
        .filter(f -> isId(f[2]))
        .map(
            f ->
                new Group(
                    f[0],
                    f[1],
                    Integer.parseUnsignedInt(f[2]),
                    Arrays.stream(f[3].split(","))
                        .map(String::strip)
                        .filter(name -> !name.isEmpty())
                        .toList()));
  }

  private static boolean isId(String field) {
    return field.matches("\\d{1,10}") && Long.parseLong(field) < 1L << 32;
  }

  private static Stream<String[]> lines(Stdio libc, String path, int fields) throws ErrnoException {
    FileStream file;
    try {
      file = libc.fopen(path, "re");
    } catch (ErrnoException e) {
      if (e.errno() == ENOENT) {
        return Stream.empty();
      }
      throw e;
    }
    List<String[]> lines = new ArrayList<>();
    try {
      for (Optional<Bytes> line = libc.getline(file); line.isPresent(); line = libc.getline(file)) {
        String text = line.get().text().strip();
        if (!text.startsWith("#")) {
          String[] given = text.split(":", fields);
          lines.add(
              IntStream.range(0, fields)
                  .mapToObj(i -> i < given.length ? given[i] : "")
                  .toArray(String[]::new));
        }
      }
    } finally {
      libc.fclose(file);
    }
    return lines.stream();
  }
}
