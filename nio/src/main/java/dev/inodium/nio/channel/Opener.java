package dev.inodium.nio.channel;

import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ELOOP;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.inodium.kernel.internal.GuardedTransfers;
import dev.inodium.nio.attribute.FileKey;
import dev.inodium.nio.attribute.Modes;
import dev.inodium.nio.descriptor.Descriptor;
import dev.inodium.nio.descriptor.Resources;
import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.Quirks;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.nio.path.View;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.Channel;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.OpenOption;
import java.nio.file.attribute.FileAttribute;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Opens the channels and streams of one file system, and keeps what they share. */
public final class Opener {
  private static final Mode NO_MODE = Mode.of(0);

  private final View view;
  private final @Nullable GuardedTransfers transfers;
  private final LockTable locks;
  private final WritableMappings writableMappings;
  private volatile @Nullable Mappings mappings;

  /** Siblings are one JVM, and so know of each other's locks. */
  public Opener(View view, @Nullable Opener sibling) {
    locks = sibling == null ? new LockTable() : sibling.locks;
    this.view = view;
    writableMappings = new WritableMappings(locks);
    transfers =
        view.processEvenIfClosed() instanceof GuardedTransfers.Source source
            ? source.guardedTransfers()
            : null;
  }

  /** A relative path starts at {@code dirfd}. */
  public FileChannel byteChannel(
      int dirfd,
      InodiumPath path,
      Set<? extends OpenOption> options,
      FileAttribute<?>... attributes)
      throws IOException {
    return channel(InodiumFileChannel::new, dirfd, path, options, attributes);
  }

  public FileChannel fileChannel(
      InodiumPath path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    return channel(InodiumFileChannel::open, AT_FDCWD, path, options, attributes);
  }

  private FileChannel channel(
      Function<OpenFile, FileChannel> maker,
      int dirfd,
      InodiumPath path,
      Set<? extends OpenOption> options,
      FileAttribute<?>[] attributes)
      throws IOException {
    Mode mode = Modes.initial(0666, path.name(), attributes);
    OpenFile file = open(dirfd, path, Options.of(options), mode);
    FileChannel channel = maker.apply(file);
    file.closeOnInterrupt(channel);
    return file.descriptor.ownedBy(channel);
  }

  public AsynchronousFileChannel asynchronousChannel(
      InodiumPath path,
      Set<? extends OpenOption> options,
      @Nullable ExecutorService executor,
      FileAttribute<?>... attributes)
      throws IOException {
    Mode mode = Modes.initial(0666, path.name(), attributes);
    if (options.contains(APPEND)) {
      throw new UnsupportedOperationException("APPEND not allowed");
    }
    OpenFile file = open(AT_FDCWD, path, Options.of(options), mode);
    return file.descriptor.ownedBy(new InodiumAsyncChannel(file, executor));
  }

  public InputStream input(InodiumPath path, OpenOption... options) throws IOException {
    for (OpenOption option : options) {
      if (option == APPEND || option == WRITE) {
        throw new UnsupportedOperationException("'" + option + "' not allowed");
      }
    }
    OpenFile file = open(AT_FDCWD, path, Options.of(List.of(options)), NO_MODE);
    return file.descriptor.ownedBy(new FileInput(file));
  }

  public OutputStream output(InodiumPath path, OpenOption... options) throws IOException {
    OpenFile file =
        open(
            AT_FDCWD,
            path,
            options.length == 0 ? Options.REPLACING : forOutput(options),
            Mode.of(0666));
    return file.descriptor.ownedBy(new FileOutput(file));
  }

  private static Options forOutput(OpenOption[] options) {
    List<OpenOption> all = new ArrayList<>(Arrays.asList(options));
    if (all.contains(READ)) {
      throw new IllegalArgumentException("READ not allowed");
    }
    all.add(WRITE);
    return Options.of(all);
  }

  private OpenFile open(int dirfd, InodiumPath path, Options options, Mode mode)
      throws IOException {
    UnixProcess process = view.process();
    OpenFlags flags = options.flags();
    if (flags.has(O_EXCL)) {
      refuseToCreateDot(path);
    }
    int fd;
    try {
      fd =
          dirfd == AT_FDCWD
              ? path.open(flags, flags.has(O_CREAT) ? mode : NO_MODE)
              : Restart.get(() -> process.openat(dirfd, path.forCallAt(), flags, mode));
    } catch (ErrnoException e) {
      if (e.errno() == ELOOP && flags.has(O_NOFOLLOW)) {
        throw new IOException(ELOOP.message() + " (NOFOLLOW_LINKS specified)");
      }
      throw e.errno() == EISDIR && options.createNew()
          ? new FileAlreadyExistsException(path.toString())
          : Errors.of(e, path);
    }
    if (options.deleteOnClose()) {
      Restart.attempt(
          dirfd == AT_FDCWD
              ? () -> process.unlink(path.forCall())
              : () -> process.unlinkat(dirfd, path.forCallAt(), AtFlags.NONE));
    }
    return opened(fd, flags);
  }

  /** A plain open(2), for {@code java.io}. */
  public StreamFile stream(InodiumPath path, OpenFlags flags) throws ErrnoException {
    return new StreamFile(
        opened(path.open(flags, flags.has(O_CREAT) ? Mode.of(0666) : NO_MODE), flags));
  }

  private OpenFile opened(int fd, OpenFlags flags) {
    OpenFile file =
        new OpenFile(
            this, new Descriptor(view.processEvenIfClosed(), view.resources(), fd), flags, null);
    if (flags.has(O_TRUNC)) {
      Restart.attempt(() -> file.noteSize(0));
    }
    return file;
  }

  private static void refuseToCreateDot(InodiumPath path) throws IOException {
    PathName name = path.forCall();
    if (path.name().isEmpty() && !Quirks.CREATE_NEW_HANDLES_EMPTY_PATH) {
      throw new ArrayIndexOutOfBoundsException("Index -1 out of bounds for length 0");
    }
    Bytes last =
        name.componentCount() == 0 ? Bytes.EMPTY : name.component(name.componentCount() - 1);
    if (last.length() == 1 && last.byteAt(0) == '.') {
      throw new FileAlreadyExistsException(path.toString());
    }
  }

  /** Throws what reading would if the channel is one of Inodium's and not for reading. */
  public static void requireReadable(@Nullable Channel channel) throws ClosedChannelException {
    if (channel instanceof InodiumFileChannel ours) {
      ours.readable();
    }
  }

  /** Brings what was stored in mappings of a file into the file. */
  public void writeBackMappings(Stat file) throws ErrnoException {
    Mappings active = activeMappings();
    if (active != null) {
      active.writeBack(view.process(), FileKey.of(view.process(), file), 0, Long.MAX_VALUE);
    }
  }

  Resources resources() {
    return view.resources();
  }

  /** Null where every read and write has to be a call of the process. */
  @Nullable GuardedTransfers transfers() {
    return transfers;
  }

  WritableMappings writableMappings() {
    return writableMappings;
  }

  LockTable locks() {
    return locks;
  }

  Mappings mappings() {
    Mappings known = mappings;
    if (known == null) {
      known = Mappings.of(view.processEvenIfClosed().system());
      mappings = known;
    }
    return known;
  }

  /** The kernel's mappings, or null if there are none to keep coherent. */
  @Nullable Mappings activeMappings() {
    return Mappings.everUsed() && mappings().isActive() ? mappings : null;
  }
}
