package dev.inodium.kernel.gate;

import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.StandardLayout;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kernel's calls that belong to no process, with no interceptor in the way. */
public final class BareSystem implements UnixSystem {
  private static final Duration TICK = Duration.ofSeconds(1);

  private final Parts parts;
  private final KernelProcess observer;
  private final KernelProcess init;

  /** Processes give {@code seenAs} as their system, or this one if that is null. */
  public BareSystem(Parts parts, boolean laysOut, @Nullable UnixSystem seenAs)
      throws ErrnoException {
    this.parts = parts;
    parts.bareSystem = this;
    Directory root = parts.volumes.root().root();
    observer = new KernelProcess(this, parts, parts.tasks.start(Task.OBSERVER, root));
    init = new KernelProcess(seenAs == null ? this : seenAs, parts, parts.tasks.start(1, root));
    parts.openStandardDescriptors(init.task());
    if (laysOut) {
      StandardLayout.install(observer);
    }
  }

  @Override
  public UnixProcess init() {
    return init;
  }

  @Override
  public Timespec tick() {
    return parts.locked(
        () -> {
          parts.tree().clock().advance(TICK);
          return parts.tree().clock().now();
        });
  }

  @Override
  public List<TreeEntry> dump() throws ErrnoException {
    return parts.gate.call(observer.task(), "dump", () -> TreeEntry.walk(observer));
  }

  @Override
  public void typeAtTerminal(Bytes input) throws ErrnoException {
    parts.gate.run(
        observer.task(),
        "typeAtTerminal",
        () -> {
          parts.terminal.type(input);
          parts.waits().wake(parts.terminal);
        });
  }

  @Override
  public Bytes takeTerminalOutput() {
    return parts.locked(parts.terminal::takeOutput);
  }

  @Override
  public void close() {
    parts.locked(
        () -> {
          parts.tasks.living().forEach(parts.tasks::exit);
          return 0;
        });
  }
}
