package dev.inodium.shell.explain;

import dev.inodium.kernel.tools.tables.Tables;
import dev.inodium.kernel.tools.tables.Tables.DescriptionRow;
import dev.inodium.kernel.tools.tables.Tables.DescriptorRow;
import dev.inodium.kernel.tools.tables.Tables.InodeRow;
import dev.inodium.kernel.tools.tables.Tables.NameRow;
import dev.inodium.kernel.tools.tables.Tables.Place;
import dev.inodium.kernel.tools.tables.Tables.ProcessRow;
import dev.inodium.shell.explain.Diagram.Box;
import dev.inodium.shell.explain.Diagram.Column;
import dev.inodium.shell.explain.Diagram.Row;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Stat;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts the tables into the words of a diagram. */
final class DiagramLabels {
  private static final int DEEPEST_INDENT = 6;

  /** An inode's number in the picture, by its id. */
  private final Map<Integer, Integer> numbers;

  DiagramLabels(Map<Integer, Integer> numbers) {
    this.numbers = numbers;
  }

  /** The blocked processes come with the name of the call that each is in. */
  Diagram diagram(Tables tables, Map<Integer, String> blocked) {
    return new Diagram(
        List.of(
            new Column(
                "Descriptors",
                tables.processes().stream()
                    .map(process -> process(process, blocked.get(process.pid())))
                    .toList(),
                0),
            new Column(
                "Open file descriptions",
                tables.descriptions().stream().map(DiagramLabels::description).toList(),
                0),
            new Column("Inodes", tables.inodes().stream().map(this::inode).toList(), 0),
            new Column(
                "Directory tree",
                List.of(new Box("tree", tables.names().stream().map(DiagramLabels::name).toList())),
                0)));
  }

  /** The inodes of /dev and /etc in the starting state, which few scripts are about. */
  Set<Box> scenery(Tables start) {
    Set<Integer> ids = new HashSet<>();
    for (NameRow name : start.names()) {
      if (name.depth() > 1) {
        ids.add(name.directory());
        ids.add(name.inode());
      }
    }
    return start.inodes().stream()
        .filter(inode -> ids.contains(inode.id()))
        .map(this::inode)
        .collect(Collectors.toSet());
  }

  private static Box process(ProcessRow process, @Nullable String blockedIn) {
    List<Row> rows = new ArrayList<>();
    rows.add(new Row("title", "process " + process.pid()));
    rows.add(
        new Row(
            "ids",
            "uid " + id(process.user().effective()) + " gid " + id(process.group().effective())));
    addIf(
        rows,
        process.user().real() != process.user().effective(),
        "real",
        "real uid " + id(process.user().real()));
    addIf(rows, !process.groups().isEmpty(), "groups", "groups " + process.groups());
    addIf(rows, process.umask().bits() != 022, "umask", "umask " + process.umask());
    addIf(rows, process.root().length() > 1, "root", "root " + Escaping.readable(process.root()));
    addIf(
        rows,
        process.workingDirectory().length() > 1,
        "cwd",
        "cwd " + Escaping.readable(process.workingDirectory()));
    addIf(rows, blockedIn != null, "blocked", "blocked in " + blockedIn);
    for (DescriptorRow slot : process.descriptors()) {
      rows.add(
          new Row(
              "fd" + slot.fd(),
              "fd "
                  + slot.fd()
                  + " → #"
                  + slot.description()
                  + (slot.closesOnExec() ? " FD_CLOEXEC" : ""),
              "description" + slot.description()));
    }
    return new Box("process" + process.pid(), rows);
  }

  private static Box description(DescriptionRow file) {
    List<Row> rows = new ArrayList<>();
    rows.add(new Row("title", "description #" + file.id(), "inode" + file.inode()));
    rows.add(new Row("flags", file.flags().toString()));
    file.offset().ifPresent(offset -> rows.add(new Row("offset", "offset " + offset)));
    rows.add(new Row("references", "references " + file.references()));
    return new Box("description" + file.id(), rows);
  }

  private Box inode(InodeRow inode) {
    Stat stat = inode.stat();
    List<Row> rows = new ArrayList<>();
    rows.add(
        new Row(
            "title",
            "inode "
                + numbers.computeIfAbsent(inode.id(), id -> numbers.size() + 1)
                + ": "
                + kind(inode)));
    if (inode.place() == Place.TREE) {
      rows.add(
          new Row(
              "owner",
              "mode " + stat.mode() + " uid " + id(stat.uid()) + " gid " + id(stat.gid())));
      rows.add(new Row("links", "links " + stat.nlink()));
    }
    if (stat.type() == FileType.REGULAR) {
      rows.add(
          new Row(
              "data",
              "size "
                  + inode.size()
                  + (inode.head().isEmpty() ? "" : " " + inode.head())
                  + (inode.size() > inode.head().length() ? "…" : "")));
    }
    addIf(
        rows,
        stat.type() == FileType.SYMLINK,
        "target",
        "target " + Escaping.readable(inode.head()));
    addIf(rows, stat.type() == FileType.FIFO, "waiting", "bytes waiting " + inode.size());
    inode.locks().forEach(lock -> rows.add(new Row(lock.toString(), lock.toString())));
    return new Box("inode" + inode.id(), rows);
  }

  private static String kind(InodeRow inode) {
    return switch (inode.stat().type()) {
      case REGULAR -> "regular file";
      case DIRECTORY -> "directory";
      case SYMLINK -> "symbolic link";
      case FIFO -> inode.place() == Place.PIPES ? "pipe" : "FIFO";
      case CHARACTER_DEVICE, BLOCK_DEVICE ->
          inode.place() == Place.CONSOLE ? "null device" : "device " + inode.stat().rdev();
      case SOCKET -> "socket";
    };
  }

  private static Row name(NameRow name) {
    String indent =
        "  ".repeat(Math.min(name.depth(), DEEPEST_INDENT))
            + (name.depth() > DEEPEST_INDENT ? "(" + name.depth() + " deep) " : "");
    return new Row(
        name.directory() + "/" + name.name(),
        indent
            + Escaping.readable(name.name())
            + (name.type() == FileType.DIRECTORY ? "/" : "")
            + (name.isMountPoint() ? " (mount)" : ""),
        "inode" + name.inode());
  }

  static String id(int id) {
    return Integer.toUnsignedString(id);
  }

  private static void addIf(List<Row> rows, boolean wanted, String key, String text) {
    if (wanted) {
      rows.add(new Row(key, text));
    }
  }
}
