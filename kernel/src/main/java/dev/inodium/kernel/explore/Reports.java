package dev.inodium.kernel.explore;

import static dev.inodium.vfs.OpenFlags.O_RDONLY;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.tools.trace.CallSite;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The parts that the explorers' messages share. */
final class Reports {
  private static final int MOST_LINES = 40;
  static final int LAST_CALLS = 20;
  private static final int BYTES_SHOWN = 40;

  static final String NEVER_LATE =
      "reads and writes of an asynchronous channel can be late, and their orders were not explored";

  /** Why code that was given files has not used them. */
  static final String REAL_DISK =
      "The usual cause is a Path that became a String or a File, or a path that the code has"
          + " hard-wired, with which it used the real disk. The Inodium agent's Mount.scenario()"
          + " and Mount.scenarioAt(...) reach both";

  /** Why the same code on the same files does not behave the same twice. */
  static final String STATIC_STATE =
      "A usual cause is static state that outlives a run: a library that remembers an open writer,"
          + " lock or database by its path, as Lucene does for a writer left open. Close those in"
          + " the code that opens them";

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

  /** Each file, with the start of its contents. Of too many, those that differ from the start. */
  static String files(String heading, Snapshot start, Snapshot now) {
    try (Kernel kernel = now.restore()) {
      List<TreeEntry> tree = kernel.dump();
      if (tree.size() > MOST_LINES) {
        try (Kernel before = start.restore()) {
          return differences(heading, before.dump(), tree, kernel.init());
        }
      }
      return section(heading, describe(kernel.init(), tree));
    } catch (ErrnoException e) {
      return section(heading, List.of("cannot be listed: " + e.getMessage()));
    }
  }

  private static String differences(
      String heading, List<TreeEntry> before, List<TreeEntry> after, UnixProcess root)
      throws ErrnoException {
    Map<PathName, TreeEntry> gone = new LinkedHashMap<>();
    before.forEach(entry -> gone.put(entry.path(), entry));
    List<TreeEntry> changed = new ArrayList<>();
    for (TreeEntry entry : after) {
      TreeEntry old = gone.remove(entry.path());
      if (old == null || !looks(old).equals(looks(entry))) {
        changed.add(entry);
      }
    }
    List<String> lines = describe(root, changed);
    gone.keySet().forEach(path -> lines.add(path + " is gone"));
    return section(heading, lines)
        + "\n  Not shown: "
        + count(after.size() - changed.size(), "file")
        + " as at the start, going by mode, owner, size and first MiB";
  }

  private static List<Object> looks(TreeEntry entry) {
    Stat stat = entry.stat();
    return List.of(
        stat.type(),
        stat.mode(),
        stat.uid(),
        stat.gid(),
        stat.type() == FileType.REGULAR ? stat.size() : 0,
        entry.target(),
        entry.crc32());
  }

  /** Lines that a section will only count stay empty. */
  private static List<String> describe(UnixProcess root, List<TreeEntry> entries)
      throws ErrnoException {
    List<String> lines = new ArrayList<>();
    for (TreeEntry entry : entries) {
      lines.add(lines.size() < MOST_LINES ? describe(root, entry) : "");
    }
    return lines;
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

  static String time(Duration time) {
    long seconds = time.toSeconds();
    return seconds < 2
        ? time.toMillis() + " ms"
        : seconds < 120
            ? seconds + " s"
            : seconds < 7200 ? seconds / 60 + " min" : seconds / 3600 + " h";
  }

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** The last lines of a script, each cut to a readable width. */
  static String lastCalls(List<String> lines) {
    return section(
        "The last calls:",
        lines.subList(Math.max(0, lines.size() - LAST_CALLS), lines.size()).stream()
            .map(CallSite::abridged)
            .toList());
  }
}
