package dev.inodium.kernel.inside;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.inode.Tree;
import dev.inodium.kernel.inode.Volumes;
import dev.inodium.kernel.path.Walker;
import dev.inodium.kernel.process.Tasks;
import dev.inodium.kernel.wait.Waits;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Supplier;

/** The tables of a running kernel. Use them only within {@link #locked}. */
public interface Inside {
  static Inside of(Kernel kernel) {
    return (Inside) Door.INSIDE.get(kernel);
  }

  <T> T locked(Supplier<T> body);

  Tree tree();

  Volumes volumes();

  Tasks tasks();

  Walker walker();

  Waits waits();

  /** Java has no access level between package and public, and a public method would be exported. */
  final class Door {
    private static final VarHandle INSIDE = find();

    private Door() {}

    private static VarHandle find() {
      try {
        return MethodHandles.privateLookupIn(Kernel.class, MethodHandles.lookup())
            .findVarHandle(Kernel.class, "inside", Inside.class);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("Kernel has no field 'inside'", e);
      }
    }
  }
}
