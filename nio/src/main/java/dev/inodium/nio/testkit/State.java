package dev.inodium.nio.testkit;

import dev.inodium.nio.Inodium;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.util.List;

/** The tree and the last calls, to be shown with a failure. */
public final class State extends Exception {
  private static final long serialVersionUID = 1;
  private static final int MOST_FILES_SHOWN = 200;

  private State(String text) {
    super(text, null, false, false);
  }

  /** What is under the directories now, as the process sees it. */
  public static State of(UnixProcess root, List<PathName> directories, RecentCalls calls) {
    StringBuilder trees = new StringBuilder();
    for (PathName top : directories) {
      try (FileSystem asRoot = Inodium.viewOf(root)) {
        trees.append(TreePrinter.print(asRoot.getPath(top.toString()), MOST_FILES_SHOWN));
      } catch (IOException | UncheckedIOException e) {
        trees.append("cannot be read: ").append(e.getMessage()).append('\n');
      }
    }
    return new State("the file system when the test ended\n\n" + trees + "\n" + calls);
  }
}
