package dev.inodium.vfs;

/** How a call ended, or that it has not ended yet. */
public sealed interface Result {
  /** The result of a call that succeeded and has nothing to return. */
  Result ZERO = new Success(0);

  /** The result of a call that is still waiting. */
  Result BLOCKED = new Blocked();

  /** The call returned the value, which is the integer 0 if its method is void. */
  record Success(Object value) implements Result {}

  /** The call failed, for a reason that may be empty. */
  record Failure(Errno errno, String reason) implements Result {
    /** The failure that the exception reports. */
    public static Failure of(ErrnoException exception) {
      return new Failure(exception.errno(), exception.reason());
    }
  }

  /** The call is waiting for another process. */
  record Blocked() implements Result {}
}
