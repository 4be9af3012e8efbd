package dev.inodium.libc;

import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_END;
import static dev.inodium.vfs.Whence.SEEK_SET;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.Resource;
import dev.inodium.vfs.UnixProcess;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/** Answers a case as driver.c does, with this library on the emulator. */
final class OurLibc {
  private static final int USER = 1000;
  private static final long UNTOUCHED_NUMBER = 77;
  private final UnixProcess process;
  private final Libc libc;
  private final StringBuilder answer = new StringBuilder();
  private FileStream stream;
  private FilePosition mark;

  private OurLibc(UnixProcess process) {
    this.process = process;
    this.libc = Libc.of(process);
  }

  static List<String> run(List<Op> ops) throws ErrnoException {
    try (Kernel kernel = Kernel.create()) {
      OurLibc ours = new OurLibc(kernel.init());
      List<String> answers = new ArrayList<>();
      for (Op op : ops) {
        answers.add(ours.answer(op));
      }
      return answers;
    }
  }

  private String answer(Op op) throws ErrnoException {
    answer.setLength(0);
    boolean onStream = StreamCases.isStreamOp(op);
    try {
      Object result = onStream ? useStream(op) : perform(op);
      answer.append(result);
    } catch (ErrnoException e) {
      answer.append(e.errno());
    }
    if (onStream && stream != null) {
      int fd = libc.fileno(stream);
      answer
          .append(" eof=")
          .append(bit(libc.feof(stream)))
          .append(" error=")
          .append(bit(libc.ferror(stream)))
          .append(" offset=")
          .append(process.fstat(fd).type() == FileType.FIFO ? -1 : process.lseek(fd, 0, SEEK_CUR))
          .append(" cloexec=")
          .append(bit(process.fcntlGetFd(fd)));
    }
    if (onStream && process.exists("/f")) {
      int fd = process.open("/f", O_RDONLY);
      answer.append(" file=").append(sum(process.read(fd, 1 << 20)));
      process.close(fd);
    }
    return answer.toString();
  }

  private static int bit(boolean set) {
    return set ? 1 : 0;
  }

  private static String sum(Bytes data) {
    return data.length() + "#" + Arrays.hashCode(data.toByteArray());
  }

  private static String data(Optional<Bytes> data) {
    return data.filter(bytes -> !bytes.isEmpty()).map(OurLibc::sum).orElse("-1");
  }

  private static Object[] rest(Op op) {
    return op.arguments().stream()
        .skip(1)
        .map(a -> a instanceof Op.Wide wide ? wide.text() : a)
        .toArray();
  }

  private Object perform(Op op) throws ErrnoException {
    switch (op.name()) {
      case "mount" -> {
        process.mkdir(op.text(0), 0755);
        process.mount(op.text(0), MountOptions.DEFAULT);
        process.chown(op.text(0), USER, 0);
      }
      case "drop" -> {
        process.chown("/", USER, 0);
        process.setuid(USER);
      }
      case "mkdir" -> process.mkdir(op.text(0), 0755);
      case "symlink" -> process.symlink(op.text(0), op.text(1));
      case "chmod" -> process.chmod(op.text(0), op.number(1));
      case "chdir" -> process.chdir(op.text(0));
      case "remove" -> libc.remove(op.text(0));
      case "limit" -> process.setrlimit(Resource.RLIMIT_FSIZE, op.number(0));
      case "nest" -> {
        for (int i = 0; i < op.number(0); i++) {
          process.mkdir("a", 0755);
          process.chdir("a");
        }
        process.chdir("/");
      }
      default -> {
        return query(op);
      }
    }
    return 0;
  }

  private Object query(Op op) throws ErrnoException {
    return switch (op.name()) {
      case "create" -> process.write(process.creat(op.text(0), 0644), op.bytes(1));
      case "realpath" -> libc.realpath(op.text(0));
      case "dirname" -> Libc.dirname(op.text(0));
      case "basename" -> Libc.basename(op.text(0));
      case "strerror" -> Stdio.strerror(op.number(0));
      case "list" -> list(op);
      case "count" -> count(op);
      case "ftw" -> libc.ftw(op.text(0), visitor(op), op.number(1));
      case "nftw" -> libc.nftw(op.text(0), visitor(op), op.number(1), new FtwFlags(op.number(4)));
      case "sprintf" -> HexFormat.of().formatHex(libc.asprintf(op.text(0), rest(op)).toByteArray());
      case "sscanf" -> {
        resetErrno();
        yield stored(libc.sscanf(op.bytes(1), op.text(0)), op.text(2), libc);
      }
      default -> throw new AssertionError(op);
    };
  }

  private Object useStream(Op op) throws ErrnoException {
    if (stream == null && !op.is("fopen", "fdopen", "fpipe")) {
      return "";
    }
    FileStream old = stream;
    if (op.is("fopen", "fdopen", "freopen", "freopennull", "fclose")) {
      stream = null;
    }
    switch (op.name()) {
      case "fopen" -> stream = libc.fopen(op.text(0), op.text(1));
      case "fdopen" ->
          stream = libc.fdopen(process.open(op.text(0), new OpenFlags(op.number(2))), op.text(1));
      case "freopen" -> stream = libc.freopen(op.text(0), op.text(1), old);
      case "freopennull" -> stream = libc.freopenSameFile(op.text(0), old);
      case "fclose" -> libc.fclose(old);
      case "fputs" -> libc.fputs(op.text(0), stream);
      case "fpipe" -> {
        PipeEnds ends = process.pipe2(OpenFlags.O_NONBLOCK);
        process.write(ends.write(), op.bytes(1));
        stream = libc.fdopen(op.text(0).equals("w") ? ends.write() : ends.read(), op.text(0));
      }
      case "fbreak" -> process.dup2(process.open("/f", OpenFlags.O_WRONLY), libc.fileno(stream));
      case "fseek" ->
          libc.fseek(stream, op.number(0), List.of(SEEK_SET, SEEK_CUR, SEEK_END).get(op.number(1)));
      case "fgetpos" -> mark = libc.fgetpos(stream);
      case "fsetpos" -> libc.fsetpos(stream, mark);
      case "rewind" -> libc.rewind(stream);
      case "clearerr" -> libc.clearerr(stream);
      case "fflush" -> libc.fflush(stream);
      case "fflushall" -> libc.fflush();
      case "setvbuf" ->
          libc.setvbuf(
              stream,
              List.of(Buffering.FULL, Buffering.LINE, Buffering.NONE).get(op.number(0)),
              op.number(1));
      case "fork" -> {
        if (op.number(0) == 0) {
          libc.fork()._exit();
        } else {
          libc.fork().exit();
        }
      }
      default -> {
        return queryStream(op);
      }
    }
    return 0;
  }

  /** ENOENT, which no transfer gives, stands for C's errno = 0. */
  private void resetErrno() {
    assertThatThrownBy(() -> libc.remove("")).hasMessageContaining("ENOENT");
  }

  /** The count, and errno if this call failed. */
  private String fwrite(byte[] data, int size) {
    resetErrno();
    int items;
    try {
      items = libc.fwrite(data, size, data.length / size, stream);
    } catch (ErrnoException e) {
      items = 0;
    }
    return items
        + libc.errno().filter(errno -> errno != Errno.ENOENT).map(errno -> " " + errno).orElse("");
  }

  private String count(Op op) {
    AtomicInteger visits = new AtomicInteger();
    try {
      return libc.nftw(
              op.text(0),
              entry -> {
                visits.incrementAndGet();
                return 0;
              },
              op.number(1),
              new FtwFlags(op.number(2)))
          + " "
          + visits;
    } catch (ErrnoException e) {
      return e.errno() + " " + visits;
    }
  }

  private Object queryStream(Op op) throws ErrnoException {
    return switch (op.name()) {
      case "fputc" -> libc.fputc(op.number(0), stream);
      case "fprintf" -> libc.fprintf(stream, op.text(0), rest(op));
      case "fwrite" -> fwrite(op.bytes(0).toByteArray(), op.number(1));
      case "fgetc" -> libc.fgetc(stream);
      case "ungetc" -> {
        int c = libc.fgetc(stream);
        yield c == Stdio.EOF ? c : libc.ungetc(op.number(0) < 0 ? c : op.number(0), stream);
      }
      case "fgets" -> data(libc.fgets(op.number(0), stream));
      case "getline" -> data(libc.getline(stream));
      case "fread" -> data(Optional.of(libc.fread(op.number(0), stream)));
      case "fscanf" -> {
        resetErrno();
        yield stored(libc.fscanf(stream, op.text(0)), op.text(1), libc);
      }
      case "ftell" -> libc.ftell(stream);
      case "fwide" -> libc.fwide(stream, 0);
      default -> throw new AssertionError(op);
    };
  }

  /** What C's variables would hold, given the {@link FormatCases#type} of each. */
  private static String stored(Scanned scanned, String types, Libc libc) {
    if (libc.errno().equals(Optional.of(Errno.EILSEQ))) {
      return scanned.count() + " EILSEQ";
    }
    StringBuilder text = new StringBuilder().append(scanned.count());
    for (int i = 0; i < types.length(); i++) {
      char type = types.charAt(i);
      text.append(' ');
      if ("bBhHiIl".indexOf(type) < 0) {
        text.append(scanned.has(i) ? memory(scanned, i, type) : "");
      } else if (scanned.has(i)) {
        text.append("Il".indexOf(type) < 0 ? scanned.getInt(i) : scanned.getLong(i));
      } else {
        text.append(UNTOUCHED_NUMBER);
      }
    }
    return text.toString();
  }

  private static String memory(Scanned scanned, int index, char type) {
    ByteBuffer memory = ByteBuffer.allocate(1024).order(ByteOrder.nativeOrder());
    switch (type) {
      case 'f' -> memory.putFloat((float) scanned.getDouble(index));
      case 'd' -> memory.putDouble(scanned.getDouble(index));
      case 'c', 's' -> memory.put(scanned.getBytes(index).asBuffer());
      default -> scanned.getString(index).codePoints().forEach(memory::putInt);
    }
    memory.put(new byte[type == 's' ? 1 : type == 'S' ? Integer.BYTES : 0]);
    // The driver cannot tell these from memory that was left alone.
    int used = memory.position();
    while (used > 0 && memory.get(used - 1) == (byte) 0xaa) {
      used--;
    }
    return HexFormat.of().formatHex(memory.array(), 0, used);
  }

  private FtwVisitor visitor(Op op) {
    AtomicInteger visits = new AtomicInteger();
    return entry -> {
      answer.append(
          String.format(
              "(%s %d %o",
              entry.path(),
              List.of(FtwType.values()).indexOf(entry.type()),
              entry.stat().map(stat -> stat.type().bits() | stat.mode().bits()).orElse(0)));
      if (op.is("nftw")) {
        answer.append(" " + entry.base() + " " + entry.level() + " " + process.getcwd().text());
      }
      answer.append(')');
      return visits.getAndIncrement() == op.number(2) ? op.number(3) : 0;
    };
  }

  private String list(Op op) throws ErrnoException {
    DirStream directory = libc.opendir(op.text(0));
    long place = libc.telldir(directory);
    for (int i = 0; i < op.text(1).length(); i++) {
      switch (op.text(1).charAt(i)) {
        case 't' -> place = libc.telldir(directory);
        case 's' -> libc.seekdir(directory, place);
        case 'w' -> {
          libc.rewinddir(directory);
          place = libc.telldir(directory);
        }
        default ->
            answer.append(
                libc.readdir(directory)
                    .map(
                        entry ->
                            "(" + entry.name().text() + " " + (entry.type().bits() >> 12) + ")")
                    .orElse("( 0)"));
      }
    }
    libc.closedir(directory);
    return "";
  }
}
