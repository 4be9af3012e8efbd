package dev.inodium.kernel.tools.fault;

import dev.inodium.vfs.Errno;

/** What happens to a call in place of simply being made. */
public sealed interface Fault {
  /** With {@code evicts}, a failed sync also drops what it could not write from memory. */
  record Fail(Errno errno, boolean evicts) implements Fault {
    @Override
    public String toString() {
      return errno.name() + (evicts ? " with eviction" : "");
    }
  }

  record Shorten(int bytes) implements Fault {
    @Override
    public String toString() {
      return "a transfer of only " + bytes + " bytes";
    }
  }

  record Ignore() implements Fault {
    @Override
    public String toString() {
      return "a sync that does nothing";
    }
  }
}
