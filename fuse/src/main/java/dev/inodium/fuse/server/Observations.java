package dev.inodium.fuse.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.fuse.protocol.Request;
import dev.inodium.kernel.tools.runtime.BlindSpots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What the requests of one run show of the things that FUSE hides. */
public final class Observations implements BlindSpots {
  private static final int MOST_ANCESTORS = 64;

  private volatile Runnable beforeChange = () -> {};
  private volatile boolean followsProcesses;
  private volatile boolean hasStores;
  private volatile boolean isConcurrent;
  private int lastChanger;

  /** For a run that is recorded. The action comes before each change is made. */
  public void follow(Runnable action) {
    beforeChange = action;
    followsProcesses = true;
  }

  void beforeChange(Request request) {
    beforeChange.run();
    int pid = request.pid();
    if (followsProcesses && !isConcurrent && pid != 0 && pid != lastChanger) {
      isConcurrent = lastChanger != 0 && isAlive(lastChanger) && !descends(pid, lastChanger);
      lastChanger = pid;
    }
  }

  void noteStores() {
    hasStores = true;
  }

  private static boolean isAlive(int pid) {
    return statusOf(pid).filter(fields -> !fields.get(0).equals("Z")).isPresent();
  }

  /** A shell that has started a command is taken to wait for it. */
  private static boolean descends(int pid, int ancestor) {
    int at = pid;
    for (int i = 0; i < MOST_ANCESTORS && at > 1 && at != ancestor; i++) {
      at = statusOf(at).map(fields -> Integer.parseInt(fields.get(1))).orElse(0);
    }
    return at == ancestor;
  }

  /** The fields after the name: the state, the parent, and so on. See proc_pid_stat(5). */
  private static Optional<List<String>> statusOf(int pid) {
    return read(pid, "stat")
        .map(line -> List.of(line.substring(line.lastIndexOf(')') + 2).split(" ", 3)));
  }

  static Optional<String> read(int pid, String file) {
    try {
      return Optional.of(
              new String(Files.readAllBytes(Path.of("/proc/" + pid, file)), UTF_8).strip())
          .filter(text -> !text.isEmpty());
    } catch (IOException ended) {
      return Optional.empty();
    }
  }

  @Override
  public List<String> gaps() {
    List<String> gaps = new ArrayList<>();
    if (hasStores) {
      gaps.add(
          "a file was changed through a mapping, and FUSE shows neither the moment of a store nor"
              + " the range of an msync");
    }
    if (isConcurrent) {
      gaps.add(
          "several processes or threads changed files side by side, and only this one order of"
              + " their calls was explored");
    }
    return gaps;
  }

  @Override
  public List<String> doubts() {
    String ofSync =
        "FUSE does not show sync(2) or syncfs(2), which the command sync makes when it is given no"
            + " file. If the program relies on them, this state may be one that cannot happen.";
    return Stream.concat(Stream.of(ofSync), doubtsOfKill().stream()).toList();
  }

  public List<String> doubtsOfKill() {
    return hasStores
        ? List.of(
            "FUSE shows stores to a mapping only when they are written back, so this state may lack"
                + " some that a killed process would leave.")
        : List.of();
  }
}
