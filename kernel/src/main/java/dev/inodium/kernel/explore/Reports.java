package dev.inodium.kernel.explore;

import static dev.inodium.vfs.OpenFlags.O_RDONLY;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** The parts that the explorers' messages share. */
final class Reports {
  private static final int MOST_LINES = 40;
  private static final int BYTES_SHOWN = 40;

  private Reports() {}

  /** A heading and indented lines, of which a long list keeps the first. */
  static String section(String heading, List<String> lines) {
    String more =
        lines.size() > MOST_LINES ? "\n  and " + (lines.size() - MOST_LINES) + " more" : "";
    return "\n"
        + heading
        + lines.stream().limit(MOST_LINES).map(line -> "\n  " + line).collect(Collectors.joining())
        + more;
  }

  /** Each file, with the start of its contents. */
  static String files(String heading, Snapshot snapshot) {
    try (Kernel kernel = snapshot.restore()) {
      List<TreeEntry> tree = kernel.dump();
      List<String> lines = new ArrayList<>(Collections.nCopies(tree.size(), ""));
      for (int i = 0; i < Math.min(tree.size(), MOST_LINES); i++) {
        lines.set(i, describe(kernel.init(), tree.get(i)));
      }
      return section(heading, lines);
    } catch (ErrnoException e) {
      return section(heading, List.of("cannot be listed: " + e.getMessage()));
    }
  }

  private static String describe(UnixProcess root, TreeEntry entry) throws ErrnoException {
    long size = entry.stat().size();
    if (entry.stat().type() != FileType.REGULAR) {
      return entry.path()
          + (entry.target().isEmpty()
              ? " (" + entry.stat().type().shortName() + ")"
              : " -> " + entry.target());
    }
    int fd = root.open(entry.path(), O_RDONLY, Mode.of(0));
    Bytes start = root.read(fd, BYTES_SHOWN);
    root.close(fd);
    return entry.path() + " = " + start + (size > BYTES_SHOWN ? "... (" + size + " bytes)" : "");
  }

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
