package dev.inodium.kernel.tools.mapping;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.internal.MappingTable;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Stands before an explorer's interceptor. That sees only the program's own calls, and each of them
 * after the stores that preceded it have reached their files.
 *
 * <p>Looking for stores compares every mapping with its file. A watch that may be late therefore
 * looks at large mappings less and less often, for as long as it finds none.
 */
public final class StoreWatch implements Interceptor {
  /** Mappings of this size in all are looked at before every call. */
  private static final long SMALL = 1 << 20;

  /** At the slowest, one look comes to this many bytes for each call. */
  private static final long BYTES_PER_CALL = 256 << 10;

  /** So many looks in a row must find nothing before the first is left out. */
  private static final int EAGER_LOOKS = 8;

  private final Interceptor explorer;
  private final boolean mayBeLate;
  private final AtomicInteger emptyLooks = new AtomicInteger();
  private final AtomicInteger skipped = new AtomicInteger();
  private volatile @Nullable MappingTable mappings;

  public StoreWatch(Interceptor explorer, boolean mayBeLate) {
    this.explorer = explorer;
    this.mayBeLate = mayBeLate;
  }

  /** Until this is called, the explorer sees nothing. */
  public void start(Internals kernel) {
    mappings = kernel.mappings();
  }

  @Override
  public Result intercept(UnixProcess process, Call call) {
    MappingTable table = mappings;
    if (table == null) {
      return call.invoke(process);
    }
    if (table.isWriteBack(process.pid(), call)) {
      emptyLooks.set(0);
      return call.invoke(process);
    }
    if (call.name().equals("sync")) {
      look();
    } else {
      lookIfDue();
    }
    return explorer.intercept(process, call);
  }

  /** For each call, and whatever else is to be ordered with the stores. */
  public void lookIfDue() {
    long size = requireNonNull(mappings).size();
    int empty = emptyLooks.get() - EAGER_LOOKS;
    if (size == 0) {
      skipped.set(0);
    } else if (mayBeLate
        && size > SMALL
        && empty >= 0
        && skipped.get() < Math.min(size / BYTES_PER_CALL, 1L << Math.min(empty, 30))) {
      skipped.incrementAndGet();
    } else {
      look();
    }
  }

  public void look() {
    emptyLooks.incrementAndGet();
    requireNonNull(mappings).writeBack();
    skipped.set(0);
  }

  /** Whether a store that is found now may be older than the last call. */
  public boolean isLate() {
    return skipped.get() > 0;
  }
}
