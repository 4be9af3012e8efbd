package dev.inodium.kernel.lock;

/**
 * A process or an open file description. Owners are told apart by identity, and an owner's locks
 * never conflict with each other.
 */
public interface LockOwner {
  /** What F_GETLK reports: the process id, or -1 for a description. */
  int pid();
}
