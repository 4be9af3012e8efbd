package dev.inodium.agent.route;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The state of a directory that a mount hides, to notice what writes past the agent. */
public final class DiskImage {
  private static final int MOST_NAMED = 5;

  private final Path top;
  private final Map<Path, Object> files;

  private DiskImage(Path top) {
    this.top = top;
    this.files = scan(top);
  }

  public static DiskImage of(Path directory) {
    return new DiskImage(directory);
  }

  /** Every change to a file moves its ctime, which no call can set back. */
  private static Map<Path, Object> scan(Path top) {
    Map<Path, Object> files = new TreeMap<>();
    Deque<Path> pending = new ArrayDeque<>(Files.exists(top) ? List.of(top) : List.of());
    while (!pending.isEmpty()) {
      Path file = pending.remove();
      try {
        Map<String, Object> status =
            Files.readAttributes(file, "unix:ino,size,mode,ctime,isDirectory", NOFOLLOW_LINKS);
        files.put(file, status);
        if (Boolean.TRUE.equals(status.get("isDirectory"))) {
          try (DirectoryStream<Path> entries = Files.newDirectoryStream(file)) {
            entries.forEach(pending::add);
          }
        }
      } catch (IOException | DirectoryIteratorException e) {
        // What this user cannot look at is represented by its directory.
      }
    }
    return files;
  }

  public void requireUnchanged() {
    Map<Path, Object> now = scan(top);
    if (now.equals(files)) {
      return;
    }
    Map<Path, String> changes = new TreeMap<>();
    files.forEach(
        (file, status) -> {
          if (!status.equals(now.get(file))) {
            changes.put(file, now.containsKey(file) ? "changed" : "deleted");
          }
        });
    now.keySet().stream()
        .filter(file -> !files.containsKey(file))
        .forEach(file -> changes.put(file, "created"));
    throw new AssertionError(
        top
            + " was changed on disk while it was mounted in memory. Native code and other processes"
            + " do not see a mount:"
            + changes.entrySet().stream()
                .limit(MOST_NAMED)
                .map(change -> "\n  " + change.getValue() + " " + change.getKey())
                .collect(Collectors.joining())
            + (changes.size() > MOST_NAMED
                ? "\n  and " + (changes.size() - MOST_NAMED) + " more"
                : ""));
  }
}
