package dev.inodium.vfs;

/**
 * The {@code fs.protected_*} settings, which guard against traps laid in shared directories. See
 * proc_sys_fs(5).
 *
 * @param hardlinks 1 to let users link only to files that they own, or may read and write
 * @param symlinks 1 to refuse other users' links in sticky directories that all may write
 * @param regular 1 to refuse O_CREAT on other users' files in sticky directories that all may
 *     write, and 2 also in those that a group may write
 * @param fifos as {@code regular}, for FIFOs
 */
public record Protections(int hardlinks, int symlinks, int regular, int fifos) {
  /** Only hard links are protected. */
  public static final Protections DEFAULT = new Protections(1, 0, 0, 0);

  /** Checks the range of each setting. */
  public Protections {
    if ((hardlinks | symlinks | regular | fifos) < 0
        || Math.max(hardlinks, symlinks) > 1
        || Math.max(regular, fifos) > 2) {
      throw new IllegalArgumentException(
          "protected_hardlinks and protected_symlinks are 0 or 1; protected_regular and"
              + " protected_fifos are 0, 1 or 2");
    }
  }
}
