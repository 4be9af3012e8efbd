package dev.inodium.kernel.file;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.lock.LockOwner;

/** As much of a process as reading and writing need to know. */
public interface Caller extends LockOwner {
  Credentials credentials();

  /** RLIMIT_FSIZE. */
  long fileSizeLimit();

  /** False for the kernel's own process, which must never wait. */
  boolean obeysMandatoryLocks();
}
