package dev.inodium.libc;

import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Whence.SEEK_END;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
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
    FileStream stream = new FileStream(path.toString());
    attach(stream, openDescriptor(path, flags), flags).path = path;
    return stream;
  }

  FileStream reopen(PathName path, String mode, FileStream stream) throws ErrnoException {
    renew(stream, mode, (fd, flags) -> openAs(fd, path, flags)).path = path;
    return stream;
  }

  /** glibc goes through /proc/self/fd, which a backend need not have. */
  FileStream changeMode(String mode, FileStream stream) throws ErrnoException {
    StreamBuffer old = get(stream);
    if (old.path != null && leadsTo(old.path, old.fd)) {
      return reopen(old.path, mode, stream);
    }
    renew(stream, mode, (fd, flags) -> reuse(fd, flags, mode)).keptDescriptor = true;
    return stream;
  }

  private interface Renewal {
    void prepare(int fd, OpenFlags flags) throws ErrnoException;
  }

  /** Starts the stream afresh on the same descriptor number. A failure leaves it closed. */
  private StreamBuffer renew(FileStream stream, String mode, Renewal renewal)
      throws ErrnoException {
    StreamBuffer old = detach(stream);
    Stdio.ignoring(old::sync);
    try {
      // In glibc a stream that was opened with e keeps it.
      OpenFlags flags = StreamMode.parse(mode).or(old.flags.and(O_CLOEXEC));
      renewal.prepare(old.fd, flags);
      return attach(stream, old.fd, flags);
    } catch (ErrnoException e) {
      Stdio.ignoring(() -> process.close(old.fd));
      throw e;
    }
  }

  private void openAs(int fd, PathName path, OpenFlags flags) throws ErrnoException {
    int opened = openDescriptor(path, flags);
    if (opened != fd) {
      try {
        process.dup3(opened, fd, flags.and(O_CLOEXEC));
      } finally {
        process.close(opened);
      }
    }
  }

  private boolean leadsTo(PathName path, int fd) {
    try {
      return process.stat(path).isSameFile(process.fstat(fd));
    } catch (ErrnoException e) {
      return false;
    }
  }

  /** Leaves the descriptor as a new one with these flags would be. */
  private void reuse(int fd, OpenFlags flags, String mode) throws ErrnoException {
    if (flags.has(O_CREAT) && flags.has(O_EXCL)) {
      throw EEXIST.because("the file of descriptor " + fd + " exists").in("freopen");
    }
    OpenFlags actual = requireAccess(fd, flags, mode, EBADF, "freopen");
    // A reader leaves the flag to the writers that may share the description.
    if (flags.writable()) {
      process.fcntlSetFl(fd, flags.has(O_APPEND) ? actual.or(O_APPEND) : actual.without(O_APPEND));
    }
    process.fcntlSetFd(fd, flags.has(O_CLOEXEC));
    if (flags.has(O_TRUNC) && process.fstat(fd).type() == FileType.REGULAR) {
      process.ftruncate(fd, 0);
    }
    Stdio.ignoring(() -> process.lseek(fd, 0, SEEK_SET));
    startAtEnd(fd, flags);
  }

  private OpenFlags requireAccess(
      int fd, OpenFlags wanted, String mode, Errno errno, String function) throws ErrnoException {
    OpenFlags actual = process.fcntlGetFl(fd);
    if ((wanted.readable() && !actual.readable()) || (wanted.writable() && !actual.writable())) {
      throw errno
          .because(
              "descriptor "
                  + fd
                  + " is "
                  + actual.accessMode()
                  + ", which does not allow mode "
                  + mode)
          .in(function);
    }
    return actual;
  }

  FileStream adopt(int fd, String mode) throws ErrnoException {
    OpenFlags wanted = StreamMode.parse(mode).without(O_CLOEXEC);
    OpenFlags actual = requireAccess(fd, wanted, mode, EINVAL, "fdopen");
    if (wanted.has(O_APPEND) && !actual.has(O_APPEND)) {
      process.fcntlSetFl(fd, actual.or(O_APPEND));
      startAtEnd(fd, wanted);
    }
    FileStream stream = new FileStream("descriptor " + fd);
    attach(stream, fd, wanted);
    return stream;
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

  private StreamBuffer attach(FileStream stream, int fd, OpenFlags flags) {
    StreamBuffer state = new StreamBuffer(process, fd, flags, Buffering.FULL, this::showPrompt);
    streams.put(stream, state);
    return state;
  }

  private StreamBuffer detach(FileStream stream) {
    StreamBuffer state = get(stream);
    streams.remove(stream);
    return state;
  }

  void close(FileStream stream) throws ErrnoException {
    StreamBuffer state = detach(stream);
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
