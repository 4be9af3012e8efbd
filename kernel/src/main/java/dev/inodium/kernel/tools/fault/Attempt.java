package dev.inodium.kernel.tools.fault;

import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.path.EntryPaths;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.notation.Call;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call that is about to be made, as rules see it. */
public record Attempt(Task task, Call call) {
  public int pid() {
    return task.pid();
  }

  /** The description of a call on a descriptor. */
  @Nullable Description file() {
    return call.parameterNames().indexOf("fd") == 0
        ? task.descriptors().find(call.argument(0, Integer.class))
        : null;
  }

  /**
   * The absolute paths that it is about. They are worked out from the text, since a walk would
   * change access times.
   */
  public List<String> paths() {
    Description file = file();
    if (file != null) {
      return List.of(EntryPaths.of(file.entry()));
    }
    List<String> paths = new ArrayList<>();
    List<String> parameters = call.parameterNames();
    for (int i = 0; i < parameters.size(); i++) {
      if (parameters.get(i).endsWith("path")) {
        PathName path = call.argument(i, PathName.class);
        Description directory =
            i > 0 && parameters.get(i - 1).endsWith("dirfd")
                ? task.descriptors().find(call.argument(i - 1, Integer.class))
                : null;
        paths.add(
            joined(
                path.isAbsolute()
                    ? task.root().entry()
                    : directory != null ? directory.entry() : task.workingDirectory().entry(),
                path));
      }
    }
    return paths;
  }

  private static String joined(Entry start, PathName path) {
    Deque<String> names = new ArrayDeque<>();
    PathName whole = PathName.of(EntryPaths.of(start) + "/" + path);
    for (int i = 0; i < whole.componentCount(); i++) {
      String name = whole.component(i).text();
      if (name.equals("..")) {
        names.pollLast();
      } else if (!name.equals(".")) {
        names.add(name);
      }
    }
    return "/" + String.join("/", names);
  }
}
