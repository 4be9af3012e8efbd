package dev.inodium.libc;

import static dev.inodium.libc.StreamTable.STDERR;
import static dev.inodium.libc.StreamTable.STDIN;
import static dev.inodium.libc.StreamTable.STDOUT;
import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileCalls;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.Whence;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The streams of one process: the {@code <stdio.h>} half of {@link Libc}.
 *
 * <p>Where C returns a failure and sets errno, these throw {@link ErrnoException}, and set the
 * stream's error flag as C does. The end of a file is no failure. Where C reports the part that was
 * done, as fread, fwrite, getline and fscanf do, so do these, and they throw only if nothing was.
 * Using a closed stream throws {@link IllegalStateException}.
 */
public abstract sealed class Stdio permits Libc {
  /** The end of a file, where a byte was asked for. */
  public static final int EOF = -1;

  /** The size of the buffer that {@link #setbuf} gives. */
  public static final int BUFSIZ = 8192;

  final UnixProcess process;
  final StreamTable streams;
  private @Nullable Errno errno;

  /** Work that can fail. */
  interface Work<T> {
    T run() throws ErrnoException;
  }

  /** Work without a result. */
  interface Action {
    void run() throws ErrnoException;
  }

  Stdio(UnixProcess process) {
    this.process = process;
    streams = new StreamTable(process);
  }

  Stdio(UnixProcess child, Stdio parent) {
    process = child;
    errno = parent.errno;
    streams = new StreamTable(child, parent.streams);
  }

  /** Standard input, on descriptor 0. */
  public FileStream stdin() {
    return STDIN;
  }

  /** Standard output, on descriptor 1: buffered by lines on a terminal, and else fully. */
  public FileStream stdout() {
    return STDOUT;
  }

  /** Standard error, on descriptor 2 and unbuffered. */
  public FileStream stderr() {
    return STDERR;
  }

  /**
   * Opens a file. The mode is r, w or a, and then any of + (both ways), b (no effect), x (O_EXCL)
   * and e (O_CLOEXEC).
   */
  public FileStream fopen(PathName path, String mode) throws ErrnoException {
    return noting(() -> streams.open(path, mode));
  }

  /** See {@link #fopen(PathName, String)}. */
  public FileStream fopen(String path, String mode) throws ErrnoException {
    return fopen(PathName.of(path), mode);
  }

  /**
   * Makes the stream one on another file, under the same descriptor number. If that fails the
   * stream is closed.
   */
  public FileStream freopen(PathName path, String mode, FileStream stream) throws ErrnoException {
    return noting(() -> streams.reopen(path, mode, stream));
  }

  /** See {@link #freopen(PathName, String, FileStream)}. */
  public FileStream freopen(String path, String mode, FileStream stream) throws ErrnoException {
    return freopen(PathName.of(path), mode, stream);
  }

  /**
   * C's {@code freopen(NULL, ...)}: opens the stream's own file again in another mode. If no name
   * is known that still leads to the file, its descriptor must allow the mode, or the failure is
   * EBADF. If it fails the stream is closed.
   */
  public FileStream freopenSameFile(String mode, FileStream stream) throws ErrnoException {
    return noting(() -> streams.changeMode(mode, stream));
  }

  /**
   * A stream on an open descriptor, which must allow what the mode asks for. It never truncates.
   */
  public FileStream fdopen(int fd, String mode) throws ErrnoException {
    return noting(() -> streams.adopt(fd, mode));
  }

  /** The stream's descriptor. */
  public int fileno(FileStream stream) {
    return streams.get(stream).fd;
  }

  /** Writes what is buffered and closes the descriptor. The stream is closed even if this fails. */
  public void fclose(FileStream stream) throws ErrnoException {
    doing(() -> streams.close(stream));
  }

  /**
   * Writes what is buffered. On a stream that is reading a file, gives back what was read ahead.
   */
  public void fflush(FileStream stream) throws ErrnoException {
    doing(streams.get(stream)::sync);
  }

  /**
   * C's {@code fflush(NULL)}: writes what every stream has buffered, the newest stream first, and
   * goes on past a failure.
   */
  public void fflush() throws ErrnoException {
    doing(streams::flushAll);
  }

  /** Gives the stream a buffer of {@link #BUFSIZ} bytes, or none. */
  public void setbuf(FileStream stream, boolean buffered) throws ErrnoException {
    setvbuf(stream, buffered ? Buffering.FULL : Buffering.NONE, BUFSIZ);
  }

  /**
   * Chooses the buffering. A size of 0, as C's null buffer, leaves the size to the library; the
   * most is 16 MiB.
   */
  public void setvbuf(FileStream stream, Buffering mode, int size) throws ErrnoException {
    doing(
        () -> {
          if (size < 0 || size > FileCalls.MAX_READ) {
            throw EINVAL
                .because("a buffer has 0 to " + FileCalls.MAX_READ + " bytes, not " + size)
                .in("setvbuf");
          }
          streams.get(stream).setBuffering(mode, size);
        });
  }

  /** The next byte, from 0 to 255, or {@link #EOF}. */
  public int fgetc(FileStream stream) throws ErrnoException {
    return noting(streams.get(stream)::get);
  }

  /** The same as fgetc. */
  public int getc(FileStream stream) throws ErrnoException {
    return fgetc(stream);
  }

  /** As fgetc, on standard input. */
  public int getchar() throws ErrnoException {
    return fgetc(STDIN);
  }

  /**
   * Pushes a byte back to be read next, and returns it. The file does not change, and {@link #EOF}
   * does nothing.
   */
  public int ungetc(int c, FileStream stream) throws ErrnoException {
    if (c == EOF) {
      return EOF;
    }
    doing(() -> streams.get(stream).unget((byte) c));
    return c & 0xff;
  }

  /** A line with its newline, or its first {@code size - 1} bytes; empty at the end of the file. */
  public Optional<Bytes> fgets(int size, FileStream stream) throws ErrnoException {
    return line(size, stream, failure -> failure == EAGAIN);
  }

  private Optional<Bytes> line(int size, FileStream stream, Predicate<Errno> keepsPart)
      throws ErrnoException {
    StreamBuffer state = streams.get(stream);
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    try {
      for (int c = 0; c != '\n' && line.size() + 1 < size && (c = noting(state::get)) != EOF; ) {
        line.write(c);
      }
    } catch (ErrnoException e) {
      if (!keepsPart.test(e.errno()) || line.size() == 0) {
        throw e;
      }
    }
    return line.size() > 0 || size == 1
        ? Optional.of(Bytes.copyOf(line.toByteArray()))
        : Optional.empty();
  }

  /**
   * A line of any length, with its newline; empty at the end of the file and, as in glibc, while
   * the error flag is set.
   */
  public Optional<Bytes> getline(FileStream stream) throws ErrnoException {
    return ferror(stream) ? Optional.empty() : line(Integer.MAX_VALUE, stream, failure -> true);
  }

  /**
   * Reads {@code count} bytes, or fewer at the end of the file. A failure after some bytes shows
   * only in {@link #ferror} and {@link #errno}.
   */
  public Bytes fread(int count, FileStream stream) throws ErrnoException {
    if (count < 0) {
      throw new IllegalArgumentException("cannot read " + count + " bytes");
    }
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    try {
      if (count > 0) {
        doing(() -> streams.get(stream).read(data, count));
      }
    } catch (ErrnoException e) {
      if (data.size() == 0) {
        throw e;
      }
    }
    return Bytes.copyOf(data.toByteArray());
  }

  /**
   * Reads {@code count} items of {@code size} bytes into the array, and returns how many came
   * whole.
   */
  public int fread(byte[] into, int size, int count, FileStream stream) throws ErrnoException {
    Bytes data = fread(lengthOfItems(into, size, count), stream);
    data.asBuffer().get(into, 0, data.length());
    return size == 0 ? 0 : data.length() / size;
  }

  /** Writes the low byte of {@code c}, and returns it. */
  public int fputc(int c, FileStream stream) throws ErrnoException {
    doing(() -> streams.get(stream).put((byte) c));
    return c & 0xff;
  }

  /** The same as fputc. */
  public int putc(int c, FileStream stream) throws ErrnoException {
    return fputc(c, stream);
  }

  /** As fputc, on standard output. */
  public int putchar(int c) throws ErrnoException {
    return fputc(c, STDOUT);
  }

  /** Writes the text in UTF-8. */
  public void fputs(String text, FileStream stream) throws ErrnoException {
    doing(() -> streams.get(stream).write(Bytes.of(text)));
  }

  /** Writes the text and a newline to standard output. */
  public void puts(String text) throws ErrnoException {
    fputs(text, STDOUT);
    putchar('\n');
  }

  /**
   * Writes the bytes, and returns how many the stream took. A failure after it took some shows only
   * in that count, {@link #ferror} and {@link #errno}.
   */
  public int fwrite(Bytes data, FileStream stream) throws ErrnoException {
    StreamBuffer state = streams.get(stream);
    try {
      if (!data.isEmpty()) {
        doing(() -> state.write(data));
      }
      return data.length();
    } catch (ErrnoException e) {
      if (state.taken == 0) {
        throw e;
      }
      return state.taken;
    }
  }

  /**
   * As {@link #fwrite(Bytes, FileStream)}, for {@code count} items of {@code size} bytes from the
   * array. Returns how many were taken whole.
   */
  public int fwrite(byte[] from, int size, int count, FileStream stream) throws ErrnoException {
    int taken = fwrite(Bytes.copyOf(from, 0, lengthOfItems(from, size, count)), stream);
    return size == 0 ? 0 : taken / size;
  }

  private static int lengthOfItems(byte[] array, int size, int count) {
    if (size < 0 || count < 0 || (long) size * count > array.length) {
      throw new IllegalArgumentException(
          "an array of " + array.length + " bytes does not hold " + count + " items of " + size);
    }
    return size * count;
  }

  /**
   * Moves the stream, after writing what is buffered. It forgets pushed-back bytes and the end of
   * the file.
   */
  public void fseek(FileStream stream, long offset, Whence whence) throws ErrnoException {
    doing(() -> streams.get(stream).seek(offset, whence));
  }

  /** Where the stream stands, which its buffer sets apart from the descriptor's offset. */
  public long ftell(FileStream stream) throws ErrnoException {
    return noting(streams.get(stream)::tell);
  }

  /** The same as fseek, since a {@code long} holds any offset. */
  public void fseeko(FileStream stream, long offset, Whence whence) throws ErrnoException {
    fseek(stream, offset, whence);
  }

  /** The same as ftell. */
  public long ftello(FileStream stream) throws ErrnoException {
    return ftell(stream);
  }

  /** Moves to the start and clears both flags. */
  public void rewind(FileStream stream) throws ErrnoException {
    try {
      fseek(stream, 0, SEEK_SET);
    } finally {
      clearerr(stream);
    }
  }

  /** The position, for {@link #fsetpos}. */
  public FilePosition fgetpos(FileStream stream) throws ErrnoException {
    return new FilePosition(ftell(stream));
  }

  /** Returns to a position. */
  public void fsetpos(FileStream stream, FilePosition position) throws ErrnoException {
    fseek(stream, position.offset(), SEEK_SET);
  }

  /**
   * Whether a read has met the end of the file. Reads keep meeting it until the flag is cleared.
   */
  public boolean feof(FileStream stream) {
    return streams.get(stream).eof;
  }

  /** Whether a read or write has failed. */
  public boolean ferror(FileStream stream) {
    return streams.get(stream).error;
  }

  /** Clears both flags. */
  public void clearerr(FileStream stream) {
    streams.get(stream).eof = false;
    streams.get(stream).error = false;
  }

  /**
   * Orients a fresh stream to bytes (a negative mode) or wide characters (positive), and returns
   * -1, 0 or 1 for what it is now.
   */
  public int fwide(FileStream stream, int mode) {
    StreamBuffer state = streams.get(stream);
    if (state.orientation == 0) {
      state.orientation = Integer.signum(mode);
    }
    return state.orientation;
  }

  /** As {@link #fprintf}, on standard output. */
  public int printf(String format, @Nullable Object... arguments) throws ErrnoException {
    return fprintf(STDOUT, format, arguments);
  }

  /**
   * Writes by a format of C, and returns the number of bytes.
   *
   * @throws FormatException if the format does not fit the arguments; nothing is written then
   */
  public int fprintf(FileStream stream, String format, @Nullable Object... arguments)
      throws ErrnoException {
    StreamBuffer state = streams.get(stream);
    List<Printf.Piece> pieces = Printf.pieces(format, arguments, errnoText());
    doing(() -> state.print(pieces));
    return pieces.stream().mapToInt(piece -> piece.data().length()).sum();
  }

  /** As {@link #fprintf}, straight to a descriptor. */
  public int dprintf(int fd, String format, @Nullable Object... arguments) throws ErrnoException {
    Bytes text = asprintf(format, arguments);
    doing(() -> streams.unbufferedOutput(fd).write(text));
    return text.length();
  }

  /** The bytes that {@link #fprintf} would write. */
  public Bytes asprintf(String format, @Nullable Object... arguments) {
    return Printf.join(Printf.pieces(format, arguments, errnoText()));
  }

  /** What {@link #fprintf} would write, read as UTF-8. */
  public String sprintf(String format, @Nullable Object... arguments) {
    return asprintf(format, arguments).text();
  }

  /** Stores as much as fits in the array, and a NUL, and returns the length of the whole. */
  public int snprintf(byte[] into, String format, @Nullable Object... arguments) {
    Bytes text = asprintf(format, arguments);
    if (into.length > 0) {
      int kept = Math.min(text.length(), into.length - 1);
      text.asBuffer().get(into, 0, kept);
      into[kept] = 0;
    }
    return text.length();
  }

  /** As {@link #fscanf}, on standard input. */
  public Scanned scanf(String format) throws ErrnoException {
    return fscanf(STDIN, format);
  }

  /**
   * Reads by a format of C. A read that fails ends the input, and is thrown only where C would
   * return EOF. Where a wide conversion meets bytes that are not UTF-8 it stops, keeps what came
   * before, and sets {@link #errno} to EILSEQ.
   *
   * @throws FormatException if the format is malformed; nothing is read then
   */
  public Scanned fscanf(FileStream stream, String format) throws ErrnoException {
    StreamInput input = new StreamInput(streams.get(stream));
    Scanned scanned = noting(() -> input.scan(format));
    input.failure().ifPresent(failure -> errno = failure.errno());
    return noted(scanned);
  }

  /** As {@link #fscanf}, on text. */
  public Scanned sscanf(String input, String format) {
    return sscanf(Bytes.of(input), format);
  }

  /** As {@link #fscanf}, on bytes up to the first NUL. */
  public Scanned sscanf(Bytes input, String format) {
    return noted(Scanf.scan(input, format));
  }

  private Scanned noted(Scanned scanned) {
    if (scanned.illegalSequence) {
      errno = Errno.EILSEQ;
    }
    return scanned;
  }

  /**
   * The last failure of a function of this library. Calls made directly on the process do not set
   * it.
   */
  public Optional<Errno> errno() {
    return Optional.ofNullable(errno);
  }

  /** The error in glibc's words. */
  public static String strerror(Errno errno) {
    return errno.message();
  }

  /** The error of this number in glibc's words, if {@link Errno} has it. */
  public static String strerror(int number) {
    return number == 0
        ? "Success"
        : Errno.ofNumber(number).map(Errno::message).orElse("Unknown error " + number);
  }

  /** Writes the prefix, a colon and the words for {@link #errno} to standard error. */
  public void perror(String prefix) {
    ignoring(() -> fprintf(STDERR, "%s%s%m\n", prefix, prefix.isEmpty() ? "" : ": "));
  }

  /** As {@link #perror(String)}, for a failure that was caught, such as that of a system call. */
  public void perror(String prefix, ErrnoException failure) {
    errno = failure.errno();
    perror(prefix);
  }

  private String errnoText() {
    return strerror(errno == null ? 0 : errno.number());
  }

  /** Does the work, and keeps its failure as errno. */
  final <T> T noting(Work<T> work) throws ErrnoException {
    try {
      return work.run();
    } catch (ErrnoException e) {
      errno = e.errno();
      throw e;
    }
  }

  final void doing(Action action) throws ErrnoException {
    noting(
        () -> {
          action.run();
          return true;
        });
  }

  static void ignoring(Action action) {
    try {
      action.run();
    } catch (ErrnoException e) {
      // C has no way to report this one either.
    }
  }
}
