package dev.inodium.kernel.tools.mapping;

import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.internal.MappingTable;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import org.jspecify.annotations.Nullable;

/**
 * Stands before an explorer's interceptor. That sees only the program's own calls, and each of them
 * after the stores that preceded it have reached their files.
 */
public final class StoreWatch implements Interceptor {
  private final Interceptor explorer;
  private volatile @Nullable MappingTable mappings;

  public StoreWatch(Interceptor explorer) {
    this.explorer = explorer;
  }

  /** Until this is called, the explorer sees nothing. */
  public void start(Internals kernel) {
    mappings = kernel.mappings();
  }

  @Override
  public Result intercept(UnixProcess process, Call call) {
    MappingTable table = mappings;
    if (table == null || table.isWriteBack(process.pid(), call)) {
      return call.invoke(process);
    }
    table.writeBack();
    return explorer.intercept(process, call);
  }
}
