package dev.inodium.kernel.tools.fault;

import dev.inodium.vfs.Errno;

/** What happens to a call in place of simply being made. */
public sealed interface Fault {
  record Fail(Errno errno) implements Fault {
    @Override
    public String toString() {
      return errno.name();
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
