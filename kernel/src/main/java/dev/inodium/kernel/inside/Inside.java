package dev.inodium.kernel.inside;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.image.VolumeImage;
import dev.inodium.kernel.inode.Tree;
import dev.inodium.kernel.inode.Volumes;
import dev.inodium.kernel.path.Walker;
import dev.inodium.kernel.proc.MappedStores;
import dev.inodium.kernel.process.Tasks;
import dev.inodium.kernel.wait.Waits;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.function.Supplier;

/** The tables of a running kernel. Use them only within {@link #locked}. */
public interface Inside {
  static Inside of(Kernel kernel) {
    return (Inside) Door.INSIDE.get(kernel);
  }

  /** A snapshot with other files and the same configuration. */
  static Snapshot withImage(Snapshot snapshot, List<VolumeImage> image) {
    try {
      return (Snapshot) Door.WITH_IMAGE.invokeExact(snapshot, image);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new LinkageError("withImage throws nothing checked", e);
    }
  }

  <T> T locked(Supplier<T> body);

  Tree tree();

  Volumes volumes();

  Tasks tasks();

  Walker walker();

  Waits waits();

  /** Needs no lock. */
  MappedStores mappedStores();

  /** Java has no access level between package and public, and a public method would be exported. */
  final class Door {
    private static final VarHandle INSIDE;
    private static final MethodHandle WITH_IMAGE;

    static {
      try {
        MethodHandles.Lookup lookup =
            MethodHandles.privateLookupIn(Kernel.class, MethodHandles.lookup());
        INSIDE = lookup.findVarHandle(Kernel.class, "inside", Inside.class);
        WITH_IMAGE =
            lookup.findVirtual(
                Snapshot.class, "withImage", MethodType.methodType(Snapshot.class, List.class));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("the kernel lacks a member that Inside needs", e);
      }
    }

    private Door() {}
  }
}
