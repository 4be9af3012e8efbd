package dev.inodium.kernel.internal;

import dev.inodium.vfs.UnixProcess;

/**
 * What a runtime has seen a program do that shows in no call, and that an explorer must allow for.
 */
public final class RuntimeNotes {
  /** One kind of it. */
  public enum Deed {
    /** Started a read or write that the JDK would make later, in another thread. */
    TRANSFERS_ASYNCHRONOUSLY,
    READS_A_TIME_STAMP,
    MAPS_A_FILE;

    /** Does nothing for a process of another backend. */
    public void noteFor(UnixProcess process) {
      Internals.behind(process).ifPresent(kernel -> kernel.notes().add(this));
    }
  }

  private volatile int deeds;

  public boolean has(Deed deed) {
    return (deeds & bitOf(deed)) != 0;
  }

  private void add(Deed deed) {
    if (!has(deed)) {
      synchronized (this) {
        deeds |= bitOf(deed);
      }
    }
  }

  @SuppressWarnings("EnumOrdinal") // The bits are never stored.
  private static int bitOf(Deed deed) {
    return 1 << deed.ordinal();
  }
}
