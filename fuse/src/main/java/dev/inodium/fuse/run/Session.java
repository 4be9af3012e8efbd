package dev.inodium.fuse.run;

import static java.util.Objects.requireNonNull;

import dev.inodium.fuse.server.Attachment;
import dev.inodium.fuse.server.Caching;
import dev.inodium.fuse.server.Observations;
import dev.inodium.kernel.tools.runtime.BlindSpots;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One process's files, and the mount that shows them once a program is to run there. */
final class Session implements BlindSpots, AutoCloseable {
  /** Whether the crash is only a kill, to which syncs mean nothing. */
  boolean isKilled;

  private final Runner runner;
  private final UnixProcess process;
  private final List<String> gaps = new ArrayList<>();
  private @Nullable Workspace workspace;
  private @Nullable Attachment attachment;

  Session(Runner runner, UnixProcess process) {
    this.runner = runner;
    this.process = process;
  }

  Workspace attach(Caching caching) throws IOException {
    Workspace taken = runner.take();
    workspace = taken;
    attachment = taken.attach(process, caching);
    return taken;
  }

  Observations observations() {
    return requireNonNull(attachment).observations();
  }

  void addGap(String words) {
    gaps.add(words);
  }

  @Override
  public List<String> gaps() {
    return Stream.concat(observations().gaps().stream(), gaps.stream()).toList();
  }

  @Override
  public List<String> doubts() {
    return isKilled ? observations().doubtsOfKill() : observations().doubts();
  }

  @Override
  public boolean printsTheVerdict() {
    return true;
  }

  @Override
  public void close() {
    try {
      if (attachment != null) {
        attachment.close();
      }
    } finally {
      if (workspace != null) {
        runner.give(workspace);
        workspace = null;
      }
    }
  }
}
