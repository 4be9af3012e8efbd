package dev.inodium.vfs.notation;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import java.util.List;

/**
 * A system whose calls all pass through an interceptor. Those that belong to no process count as
 * process 1's.
 */
final class InterceptedSystem implements UnixSystem {
  private final UnixSystem system;
  private final UnixProcess init;
  private final InterceptedProcess calls;

  InterceptedSystem(UnixSystem system, Interceptor interceptor) {
    this.system = system;
    this.init = interceptor.around(system.init(), this);
    this.calls = new InterceptedProcess(system.init(), interceptor, this);
  }

  @Override
  public UnixProcess init() {
    return init;
  }

  @Override
  public Timespec tick() throws ErrnoException {
    return (Timespec) calls.make(Call.of("tick"));
  }

  @Override
  public List<TreeEntry> dump() throws ErrnoException {
    return ((List<?>) calls.make(Call.of("dump"))).stream().map(TreeEntry.class::cast).toList();
  }

  @Override
  public void typeAtTerminal(Bytes input) throws ErrnoException {
    calls.make(Call.of("ttyin", input));
  }

  @Override
  public Bytes takeTerminalOutput() throws ErrnoException {
    return (Bytes) calls.make(Call.of("ttyout"));
  }

  @Override
  public void close() {
    system.close();
  }
}
