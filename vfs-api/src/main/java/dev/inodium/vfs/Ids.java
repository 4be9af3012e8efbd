package dev.inodium.vfs;

/** The three user ids of a process, or its three group ids. See credentials(7). */
public record Ids(int real, int effective, int saved) {
  /** Given in place of an id, leaves it as it is. */
  public static final int UNCHANGED = -1;
}
