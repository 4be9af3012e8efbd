package dev.inodium.shell;

import dev.inodium.kernel.tools.tables.Tables;
import dev.inodium.kernel.tools.tables.Tables.DescriptionRow;
import dev.inodium.kernel.tools.tables.Tables.InodeRow;
import dev.inodium.kernel.tools.tables.Tables.LockRow;
import dev.inodium.shell.explain.Escaping;
import dev.inodium.vfs.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The three tables as text. Inodes have the numbers that {@code ls -i} shows, after that of their
 * device.
 */
final class TableText {
  private static final int LONGEST_HEAD = 24;

  private TableText() {}

  /** With the inodes that are open, or with all. */
  static List<String> of(Tables tables, boolean allInodes) {
    Map<Integer, String> inodeNames =
        tables.inodes().stream()
            .collect(
                Collectors.toMap(
                    InodeRow::id, inode -> inode.stat().dev() + ":" + inode.stat().ino()));
    Set<Integer> open =
        tables.descriptions().stream().map(DescriptionRow::inode).collect(Collectors.toSet());
    List<String> lines = new ArrayList<>();
    table(
        lines,
        "Descriptors",
        "PID UID FD DESCRIPTION FLAGS",
        tables.processes().stream()
            .flatMap(
                process ->
                    process.descriptors().stream()
                        .map(
                            slot ->
                                List.of(
                                    process.pid(),
                                    Integer.toUnsignedString(process.user().effective()),
                                    slot.fd(),
                                    "#" + slot.description(),
                                    slot.closesOnExec() ? "FD_CLOEXEC" : ""))));
    table(
        lines,
        "Open file descriptions",
        "DESCRIPTION FLAGS OFFSET REFERENCES INODE PATH",
        tables.descriptions().stream()
            .map(
                file ->
                    List.of(
                        "#" + file.id(),
                        file.flags(),
                        file.offset().isPresent() ? String.valueOf(file.offset().getAsLong()) : "-",
                        file.references(),
                        String.valueOf(inodeNames.get(file.inode())),
                        Escaping.readable(file.path()))));
    table(
        lines,
        "Inodes",
        "INODE MODE LINKS OWNER SIZE CONTENTS LOCKS",
        tables.inodes().stream()
            .filter(inode -> allInodes || open.contains(inode.id()))
            .map(
                inode ->
                    List.of(
                        String.valueOf(inodeNames.get(inode.id())),
                        FileLookup.modeText(inode.stat()),
                        inode.stat().nlink(),
                        Integer.toUnsignedString(inode.stat().uid())
                            + ":"
                            + Integer.toUnsignedString(inode.stat().gid()),
                        inode.size(),
                        contents(inode.head()),
                        inode.locks().stream()
                            .map(LockRow::toString)
                            .collect(Collectors.joining(", ")))));
    return lines;
  }

  private static String contents(Bytes head) {
    return head.isEmpty()
        ? ""
        : head.length() > LONGEST_HEAD ? head.slice(0, LONGEST_HEAD) + "..." : head.toString();
  }

  private static void table(
      List<String> lines, String title, String headings, Stream<List<?>> body) {
    List<List<?>> rows = Stream.concat(Stream.of(List.of(headings.split(" ", -1))), body).toList();
    int[] widths =
        IntStream.range(0, rows.get(0).size())
            .map(
                column ->
                    rows.stream()
                        .mapToInt(row -> row.get(column).toString().length())
                        .max()
                        .orElse(1))
            .toArray();
    lines.add(title);
    for (List<?> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        String cell = row.get(column).toString();
        line.append("  ").append(cell).append(" ".repeat(widths[column] - cell.length()));
      }
      lines.add(line.toString().stripTrailing());
    }
  }
}
