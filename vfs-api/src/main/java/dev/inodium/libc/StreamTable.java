package dev.inodium.libc;

import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Whence.SEEK_END;

import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The open streams of one process: how they come and go, and what is done to all at once. */
final class StreamTable {
  static final FileStream STDIN = new FileStream("stdin");
  static final FileStream STDOUT = new FileStream("stdout");
  static final FileStream STDERR = new FileStream("stderr");

  private final UnixProcess process;
  private final Map<FileStream, StreamBuffer> streams = new LinkedHashMap<>();

  StreamTable(UnixProcess process) {
    this.process = process;
    attach(STDIN, 0, O_RDONLY);
    attach(STDOUT, 1, O_WRONLY);
    streams.put(STDERR, unbufferedOutput(2));
  }

  StreamTable(UnixProcess child, StreamTable parent) {
    process = child;
    parent.streams.forEach(
        (stream, state) -> streams.put(stream, state.copy(child, this::showPrompt)));
  }

  StreamBuffer get(FileStream stream) {
    StreamBuffer state = streams.get(stream);
    if (state == null) {
      throw new IllegalStateException(
          "the stream of " + stream + " is not open in process " + process.pid());
    }
    return state;
  }

  StreamBuffer unbufferedOutput(int fd) {
    return new StreamBuffer(process, fd, O_WRONLY, Buffering.NONE, this::showPrompt);
  }

  FileStream open(PathName path, String mode) throws ErrnoException {
    OpenFlags flags = StreamMode.parse(mode);
    return attach(new FileStream(path.toString()), openDescriptor(path, flags), flags);
  }

  FileStream reopen(PathName path, String mode, FileStream stream) throws ErrnoException {
    StreamBuffer old = get(stream);
    Stdio.ignoring(old::sync);
    streams.remove(stream);
    try {
      // In glibc a stream that was opened with e keeps it.
      OpenFlags flags = StreamMode.parse(mode).or(old.flags.and(O_CLOEXEC));
      int fd = openDescriptor(path, flags);
      if (fd != old.fd) {
        try {
          process.dup3(fd, old.fd, flags.and(O_CLOEXEC));
        } finally {
          process.close(fd);
        }
      }
      return attach(stream, old.fd, flags);
    } catch (ErrnoException e) {
      Stdio.ignoring(() -> process.close(old.fd));
      throw e;
    }
  }

  FileStream adopt(int fd, String mode) throws ErrnoException {
    OpenFlags wanted = StreamMode.parse(mode).without(O_CLOEXEC);
    OpenFlags actual = process.fcntlGetFl(fd);
    if ((wanted.readable() && !actual.readable()) || (wanted.writable() && !actual.writable())) {
      throw EINVAL
          .because(
              "descriptor "
                  + fd
                  + " is "
                  + actual.accessMode()
                  + ", which does not allow mode "
                  + mode)
          .in("fdopen");
    }
    if (wanted.has(O_APPEND) && !actual.has(O_APPEND)) {
      process.fcntlSetFl(fd, actual.or(O_APPEND));
      startAtEnd(fd, wanted);
    }
    return attach(new FileStream("descriptor " + fd), fd, wanted);
  }

  private int openDescriptor(PathName path, OpenFlags flags) throws ErrnoException {
    int fd = process.open(path, flags, Mode.of(0666));
    startAtEnd(fd, flags);
    return fd;
  }

  private void startAtEnd(int fd, OpenFlags flags) {
    if (flags.has(O_APPEND) && !flags.readable()) {
      Stdio.ignoring(() -> process.lseek(fd, 0, SEEK_END));
    }
  }

  private FileStream attach(FileStream stream, int fd, OpenFlags flags) {
    streams.put(stream, new StreamBuffer(process, fd, flags, Buffering.FULL, this::showPrompt));
    return stream;
  }

  void close(FileStream stream) throws ErrnoException {
    StreamBuffer state = get(stream);
    streams.remove(stream);
    try {
      state.flush();
    } finally {
      process.close(state.fd);
    }
  }

  void flushAll() throws ErrnoException {
    ErrnoException failure = null;
    for (StreamBuffer state : newestFirst()) {
      try {
        state.flush();
      } catch (ErrnoException e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  /**
   * What exit does: every stream is written, and a buffered one that was used gives back what it
   * read ahead.
   */
  void finish() {
    newestFirst()
        .forEach(
            state ->
                Stdio.ignoring(
                    (state.orientation == 0 || state.buffering() == Buffering.NONE)
                        ? state::flush
                        : state::sync));
  }

  void forget() {
    streams.clear();
  }

  /** A read that may wait for a person first shows the prompt that standard output holds. */
  private void showPrompt() {
    StreamBuffer out = streams.get(STDOUT);
    if (out != null && out.buffering() == Buffering.LINE) {
      Stdio.ignoring(out::flush);
    }
  }

  private List<StreamBuffer> newestFirst() {
    List<StreamBuffer> all = new ArrayList<>(streams.values());
    Collections.reverse(all);
    return all;
  }
}
