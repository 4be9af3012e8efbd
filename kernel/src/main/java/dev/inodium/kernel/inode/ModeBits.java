package dev.inodium.kernel.inode;

/** The bits of a mode that the rules speak of. See inode(7). */
public final class ModeBits {
  public static final int SET_UID = 04000;
  public static final int SET_GID = 02000;
  public static final int STICKY = 01000;
  public static final int GROUP_WRITE = 020;
  public static final int GROUP_EXECUTE = 010;
  public static final int OTHERS_WRITE = 02;
  public static final int ANY_EXECUTE = 0111;
  public static final int PERMISSIONS = 0777;
  public static final int ALL = 07777;

  /** Set-group-ID makes a program run with its group only together with group execute. */
  public static final int RUNS_AS_GROUP = SET_GID | GROUP_EXECUTE;

  private ModeBits() {}
}
