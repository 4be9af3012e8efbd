package dev.inodium.libc;

import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_END;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.OpenFlags;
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
          .append(process.lseek(fd, 0, SEEK_CUR))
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
      case "ftw" -> libc.ftw(op.text(0), visitor(op), op.number(1));
      case "nftw" -> libc.nftw(op.text(0), visitor(op), op.number(1), new FtwFlags(op.number(4)));
      case "sprintf" -> HexFormat.of().formatHex(libc.asprintf(op.text(0), rest(op)).toByteArray());
      case "sscanf" -> { // A library of its own, so that its errno does not reach the stream's
        // turn.
        Libc fresh = Libc.of(process);
        yield stored(fresh.sscanf(op.bytes(1), op.text(0)), op.text(2), fresh);
      }
      default -> throw new AssertionError(op);
    };
  }

  private Object useStream(Op op) throws ErrnoException {
    if (stream == null && !op.is("fopen", "fdopen")) {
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
      case "freopennull" -> stream = libc.freopen(op.text(0), old);
      case "fclose" -> libc.fclose(old);
      case "fputs" -> libc.fputs(op.text(0), stream);
      case "fwrite" -> libc.fwrite(op.bytes(0), stream);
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

  private Object queryStream(Op op) throws ErrnoException {
    return switch (op.name()) {
      case "fputc" -> libc.fputc(op.number(0), stream);
      case "fprintf" -> libc.fprintf(stream, op.text(0), rest(op));
      case "fgetc" -> libc.fgetc(stream);
      case "ungetc" -> {
        int c = libc.fgetc(stream);
        yield c == Stdio.EOF ? c : libc.ungetc(op.number(0) < 0 ? c : op.number(0), stream);
      }
      case "fgets" -> data(libc.fgets(op.number(0), stream));
      case "getline" -> data(libc.getline(stream));
      case "fread" -> data(Optional.of(libc.fread(op.number(0), stream)));
      case "fscanf" -> stored(libc.fscanf(stream, op.text(0)), op.text(1), libc);
      case "ftell" -> libc.ftell(stream);
      case "fwide" -> libc.fwide(stream, 0);
      default -> throw new AssertionError(op);
    };
  }

  /** The memory that C would have written, given the conversion of each value. */
  private static String stored(Scanned scanned, String conversions, Libc libc) {
    if (libc.errno().equals(Optional.of(Errno.EILSEQ))) {
      return scanned.count() + " EILSEQ";
    }
    StringBuilder text = new StringBuilder().append(scanned.count());
    for (int i = 0; i < scanned.values().size(); i++) {
      Object value = scanned.values().get(i);
      ByteBuffer memory = ByteBuffer.allocate(1024).order(ByteOrder.nativeOrder());
      if (value instanceof Bytes bytes) {
        memory.put(bytes.asBuffer()).put(new byte[conversions.charAt(i) == 'c' ? 0 : 1]);
      } else if (value instanceof String wide) {
        wide.codePoints().forEach(memory::putInt);
        memory.put(new byte[conversions.charAt(i) == 'c' ? 0 : Integer.BYTES]);
      } else if (value instanceof Byte number) {
        memory.put(number);
      } else if (value instanceof Short number) {
        memory.putShort(number);
      } else if (value instanceof Integer number) {
        memory.putInt(number);
      } else if (value instanceof Long number) {
        memory.putLong(number);
      } else if (value instanceof Float number) {
        memory.putFloat(number);
      } else {
        memory.putDouble((Double) value);
      }
      // The driver cannot tell these from memory that was left alone.
      int used = memory.position();
      while (used > 0 && memory.get(used - 1) == (byte) 0xaa) {
        used--;
      }
      text.append(used == 0 ? "" : " ").append(HexFormat.of().formatHex(memory.array(), 0, used));
    }
    return text.toString();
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
