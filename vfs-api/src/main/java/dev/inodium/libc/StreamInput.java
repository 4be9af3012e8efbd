package dev.inodium.libc;

import static dev.inodium.vfs.Errno.EBADF;

import dev.inodium.vfs.ErrnoException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A stream as one fscanf sees it: a read that fails is the end of the input. */
final class StreamInput {
  private final StreamBuffer stream;
  private @Nullable ErrnoException failure;

  StreamInput(StreamBuffer stream) {
    this.stream = stream;
  }

  Scanned scan(String format) throws ErrnoException {
    stream.orientToBytes();
    if (!stream.flags.readable()) {
      // glibc refuses this before any read, and so leaves the error flag alone.
      throw EBADF.because("the stream is not open for reading").in("fscanf");
    }
    Scanned scanned = Scanf.scan(this::next, format);
    if (failure != null && scanned.count() == Stdio.EOF) {
      throw failure;
    }
    return scanned;
  }

  Optional<ErrnoException> failure() {
    return Optional.ofNullable(failure);
  }

  private int next(boolean take) {
    try {
      return failure != null ? Stdio.EOF : take ? stream.get() : stream.peek();
    } catch (ErrnoException e) {
      failure = e;
      return Stdio.EOF;
    }
  }
}
