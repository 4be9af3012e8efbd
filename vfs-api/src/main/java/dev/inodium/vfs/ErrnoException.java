package dev.inodium.vfs;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A failed call: the errno, the call and its paths, and where the backend knows it, the rule that
 * refused.
 */
public final class ErrnoException extends IOException {
  private static final long serialVersionUID = 1;

  private final Errno errno;
  private final String reason;
  private final String call;
  private final transient @Nullable List<PathName> paths;

  ErrnoException(Errno errno, String reason) {
    this(errno, reason, "", List.of());
  }

  private ErrnoException(Errno errno, String reason, String call, List<PathName> paths) {
    this.errno = errno;
    this.reason = reason;
    this.call = call;
    this.paths = paths;
  }

  /** This failure as that of the given call, with the current stack trace. */
  public ErrnoException in(String call, PathName... paths) {
    ErrnoException named = new ErrnoException(errno, reason, call, List.of(paths));
    named.fillInStackTrace();
    return named;
  }

  /** The error. */
  public Errno errno() {
    return errno;
  }

  /**
   * Which rule refused the call, in words for people. It may be empty, and its wording may change.
   */
  public String reason() {
    return reason;
  }

  /** The name of the call, or an empty string before {@link #in} has given one. */
  public String call() {
    return call;
  }

  /** The paths that the call was given: none, one or two. */
  public List<PathName> paths() {
    return paths == null ? List.of() : paths;
  }

  @Override
  public String getMessage() {
    StringBuilder message = new StringBuilder(call);
    paths().forEach(path -> message.append(' ').append(path.bytes()));
    message
        .append(call.isEmpty() ? "" : ": ")
        .append(errno)
        .append(" (")
        .append(errno.message())
        .append(')');
    return reason.isEmpty() ? message.toString() : message + ": " + reason;
  }

  // Throwable's constructor calls this before any field is set, which is how it is skipped there.
  @Override
  public synchronized Throwable fillInStackTrace() {
    return errno == null ? this : super.fillInStackTrace();
  }
}
