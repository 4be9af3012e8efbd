package dev.inodium.kernel.internal;

import dev.inodium.kernel.inode.Tree;
import dev.inodium.kernel.inode.Volumes;
import dev.inodium.kernel.machine.Memory;
import dev.inodium.kernel.path.Walker;
import dev.inodium.kernel.process.Tasks;
import dev.inodium.kernel.wait.Waits;
import dev.inodium.vfs.UnixProcess;
import java.util.Optional;
import java.util.function.Supplier;

/** The tables of a running kernel. Use them only within {@link #locked}. */
public interface Internals {
  static Internals of(Facade kernel) {
    return kernel.internals;
  }

  /** Empty for a process of another backend. */
  static Optional<Internals> behind(UnixProcess process) {
    return process.system() instanceof Facade kernel ? Optional.of(of(kernel)) : Optional.empty();
  }

  <T> T locked(Supplier<T> body);

  Tree tree();

  Volumes volumes();

  Tasks tasks();

  Walker walker();

  Waits waits();

  Memory memory();

  /** Needs no lock. */
  MappingTable mappings();

  /** Needs no lock. */
  RuntimeNotes notes();

  /** Needs no lock. */
  FaultShield shield();

  /** The process with no interceptor in its way, or empty if it has ended. Needs no lock. */
  Optional<UnixProcess> unobserved(int pid);

  /** False while no path can lead through a symbolic link. Needs no lock. */
  boolean mayHaveSymlinks();
}
