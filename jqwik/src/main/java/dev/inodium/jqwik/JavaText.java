package dev.inodium.jqwik;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Mode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Writes values as Java source in ASCII, so that they survive any console. */
final class JavaText {
  private static final int LONG_RUN = 16;
  private static final int MOST_ON_ONE_LINE = 4;

  private JavaText() {}

  static String of(FileTree tree) {
    List<String> calls = new ArrayList<>(List.of("FileTree.empty()"));
    tree.files.forEach((path, file) -> calls.add(creation(of(path), file)));
    tree.hardLinks.forEach(
        (path, first) -> calls.add(".hardLink(" + of(path) + ", " + of(first) + ")"));
    // A Fixture acts at once, so a directory is locked only after all that is in it.
    tree.files
        .descendingMap()
        .forEach(
            (path, file) -> {
              if (file.mode() != Inode.usualMode(file.type())) {
                calls.add(".mode(" + of(path) + ", " + Mode.of(file.mode()) + ")");
              }
            });
    return String.join(calls.size() > MOST_ON_ONE_LINE ? "\n    " : "", calls);
  }

  private static String creation(String path, Inode file) {
    return switch (file.type()) {
      case DIRECTORY -> ".directory(" + path + ")";
      case FIFO -> ".fifo(" + path + ")";
      case SYMLINK -> ".symlink(" + path + ", " + of(file.data().text()) + ")";
      default ->
          file.zeros() > 0
              ? ".sparseFile("
                  + path
                  + ", "
                  + file.zeros()
                  + (file.zeros() > Integer.MAX_VALUE ? "L)" : ")")
              : ".file(" + path + ", " + contents(file.data()) + ")";
    };
  }

  private static String contents(Bytes data) {
    return Bytes.of(data.text()).equals(data)
        ? of(data.text())
        : "new byte[] " + Arrays.toString(data.toByteArray()).replace('[', '{').replace(']', '}');
  }

  /** A string literal, with {@code repeat} for each long run of one character. */
  static String of(String text) {
    List<String> parts = new ArrayList<>();
    StringBuilder plain = new StringBuilder();
    for (int start = 0, end = 0; start < text.length(); start = end) {
      char repeated = text.charAt(start);
      while (end < text.length() && text.charAt(end) == repeated) {
        end++;
      }
      if (end - start < LONG_RUN) {
        plain.append(escaped(repeated).repeat(end - start));
      } else {
        if (!plain.isEmpty()) {
          parts.add("\"" + plain + "\"");
        }
        plain.setLength(0);
        parts.add("\"" + escaped(repeated) + "\".repeat(" + (end - start) + ")");
      }
    }
    if (!plain.isEmpty() || parts.isEmpty()) {
      parts.add("\"" + plain + "\"");
    }
    return String.join(" + ", parts);
  }

  private static String escaped(char c) {
    int simple = "\n\r\t\"\\".indexOf(c);
    if (simple >= 0) {
      return "\\" + "nrt\"\\".charAt(simple);
    }
    return c >= ' ' && c <= '~' ? String.valueOf(c) : "\\u" + HexFormat.of().toHexDigits(c);
  }
}
