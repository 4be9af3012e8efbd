package dev.inodium.shell;

import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.ErrnoException;
import java.util.List;

/** tree, as its version 2 draws it. */
final class TreeListing {
  private final CommandRun program;
  private final int depth;
  private int directories;
  private int files;

  private TreeListing(CommandRun program, int depth) {
    this.program = program;
    this.depth = depth;
  }

  static void run(CommandRun program) {
    String depth = program.value('L').orElse("9999");
    if (!depth.matches("[1-9]\\d{0,8}")) {
      throw program.misuse("Invalid level, must be greater than 0.");
    }
    TreeListing tree = new TreeListing(program, Integer.parseInt(depth));
    for (String start : program.operandsOr(".")) {
      int before = tree.directories + tree.files;
      program.print(start);
      tree.below(start, "", 1);
      // A start counts only if it holds something.
      tree.directories += tree.directories + tree.files > before ? 1 : 0;
    }
    program.print(
        "\n"
            + tree.directories
            + (tree.directories == 1 ? " directory" : " directories")
            + (program.has('d') ? "" : ", " + tree.files + (tree.files == 1 ? " file" : " files"))
            + "\n");
  }

  /** Ends the directory's line, and lists what it holds. */
  private void below(String directory, String indent, int level) {
    List<String> names;
    try {
      names =
          FileLookup.names(program.libc, directory).stream()
              .filter(name -> program.has('a') || !name.startsWith("."))
              .filter(
                  name -> !program.has('d') || leadsToDirectory(FileLookup.join(directory, name)))
              .sorted()
              .toList();
    } catch (ErrnoException e) {
      program.print("  [error opening dir]\n");
      program.status = 2;
      return;
    }
    program.print("\n");
    for (int i = 0; i < names.size(); i++) {
      boolean last = i + 1 == names.size();
      String path = FileLookup.join(directory, names.get(i));
      program.print(ByteStrings.of(indent + (last ? "└── " : "├── ")) + names.get(i));
      boolean isDirectory = leadsToDirectory(path);
      directories += isDirectory ? 1 : 0;
      files += isDirectory ? 0 : 1;
      if (program.status(path, false).filter(FileLookup::isLink).isPresent()) {
        program.attempt(path, path, link -> program.print(" -> " + program.readlink(link) + "\n"));
      } else if (isDirectory && level < depth) {
        below(path, indent + (last ? "    " : "│\u00a0\u00a0 "), level + 1);
      } else {
        program.print("\n");
      }
    }
  }

  private boolean leadsToDirectory(String path) {
    return program.status(path, true).filter(FileLookup::isDirectory).isPresent();
  }
}
