package dev.inodium.vfs;

import java.util.List;

/**
 * One running machine: a tree of files and the processes that use it. What a model leaves out fails
 * with ENOSYS.
 */
public interface UnixSystem extends AutoCloseable {
  /**
   * Process 1. It starts as root with umask 022 in {@code /}, and with descriptors 0 to 2 open on a
   * null device.
   */
  UnixProcess init();

  /**
   * Lets time pass, and returns a moment later than every time stamp made so far and no later than
   * any to come.
   */
  default Timespec tick() throws ErrnoException {
    throw NotImplemented.call("tick");
  }

  /** The whole tree as root sees it, depth first and sorted. It may change access times. */
  default List<TreeEntry> dump() throws ErrnoException {
    throw NotImplemented.call("dump");
  }

  /**
   * Types at {@code /dev/tty}. Readers get it a line at a time; byte 4 (Ctrl-D) ends a line without
   * adding to it, so that alone it reads as the end of the file.
   */
  default void typeAtTerminal(Bytes input) throws ErrnoException {
    throw NotImplemented.call("typeAtTerminal");
  }

  /** Takes what has been written to {@code /dev/tty} since the last time. */
  default Bytes takeTerminalOutput() throws ErrnoException {
    throw NotImplemented.call("takeTerminalOutput");
  }

  /** Ends every process. Calls that are waiting, and all later ones, fail with ESRCH. */
  @Override
  void close();
}
