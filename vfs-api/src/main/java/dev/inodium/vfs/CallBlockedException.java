package dev.inodium.vfs;

/**
 * Says that a call has begun and has to wait, on a system with {@link SystemConfig#suspendsCalls}.
 * The call goes on without a thread, and {@link ProcessCalls#resume} gives its result.
 */
public final class CallBlockedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates the signal, which has no stack trace. */
  public CallBlockedException() {
    super("the call has to wait; resume() gives its result", null, false, false);
  }
}
