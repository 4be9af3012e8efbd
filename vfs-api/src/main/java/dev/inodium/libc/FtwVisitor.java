package dev.inodium.libc;

import dev.inodium.vfs.ErrnoException;

/** The function that ftw and nftw call. */
@FunctionalInterface
public interface FtwVisitor {
  /** Goes on. */
  int FTW_CONTINUE = 0;

  /** Ends the walk. */
  int FTW_STOP = 1;

  /** Leaves out what this directory holds. */
  int FTW_SKIP_SUBTREE = 2;

  /** Leaves out the rest of the directory that holds this entry. */
  int FTW_SKIP_SIBLINGS = 3;

  /**
   * Returns 0 to go on. Anything else ends the walk and is its result, but see {@link
   * FtwFlags#FTW_ACTIONRETVAL}.
   */
  int visit(FtwEntry entry) throws ErrnoException;
}
