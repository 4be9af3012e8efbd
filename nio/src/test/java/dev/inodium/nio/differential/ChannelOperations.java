package dev.inodium.nio.differential;

import static dev.inodium.nio.differential.Operation.act;
import static dev.inodium.nio.differential.Operation.ask;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.DSYNC;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.Channels;
import java.nio.channels.CompletionHandler;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.CopyOption;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Operations on open files. */
final class ChannelOperations {
  static final List<Operation> STREAMS =
      List.of(
          act(
              "newInputStream",
              (w, d) ->
                  w.inputs[d.slot()] =
                      w.keep(
                          Files.newInputStream(
                              w.path(d), d.oneIn(4) ? array(options(d)) : new OpenOption[0]))),
          act(
              "newOutputStream",
              (w, d) ->
                  w.outputs[d.slot()] =
                      w.keep(Files.newOutputStream(w.path(d), array(options(d))))),
          ask("readByte", (w, d) -> input(w, d).read()),
          ask("readNBytes", (w, d) -> input(w, d).readNBytes(d.size())),
          ask(
              "readArray",
              (w, d) -> input(w, d).read(new byte[8], d.pick(0, 4, -1), d.pick(0, 4, 8))),
          ask("skip", (w, d) -> input(w, d).skip(d.pick(-3L, 0L, 2L, 6000L, Long.MAX_VALUE))),
          ask("available", (w, d) -> input(w, d).available()),
          act("writeBytes", (w, d) -> w.outputs[d.slot()].write(d.bytes())),
          act("writeByte", (w, d) -> w.outputs[d.slot()].write(300)),
          act("closeStream", (w, d) -> (d.flag() ? input(w, d) : w.outputs[d.slot()]).close()),
          ask(
              "copyFromStream",
              (w, d) ->
                  Files.copy(
                      new ByteArrayInputStream(d.bytes()),
                      w.path(d),
                      d.some(2, REPLACE_EXISTING).toArray(new CopyOption[0]))),
          ask("copyToStream", (w, d) -> Files.copy(w.path(d), new ByteArrayOutputStream())),
          ask(
              "interruptedFiles",
              (w, d) -> {
                Thread.currentThread().interrupt();
                return List.of(
                    Files.readAllBytes(Files.write(w.path(d), d.bytes())), Thread.interrupted());
              }));

  private static final List<Operation> ON_CHANNEL =
      List.of(
          ask("read", (w, d) -> moved(d.buffer(), channel(w, d)::read)),
          ask("write", (w, d) -> moved(d.buffer(), channel(w, d)::write)),
          ask(
              "readAt",
              (w, d) -> moved(d.buffer(), buffer -> channel(w, d).read(buffer, d.offset()))),
          ask(
              "writeAt",
              (w, d) -> moved(d.buffer(), buffer -> channel(w, d).write(buffer, d.offset()))),
          ask("scatter", (w, d) -> vector(d, channel(w, d)::read)),
          ask("gather", (w, d) -> vector(d, channel(w, d)::write)),
          ask("position", (w, d) -> channel(w, d).position()),
          act("seek", (w, d) -> channel(w, d).position(d.offset())),
          ask("size", (w, d) -> channel(w, d).size()),
          act("truncate", (w, d) -> channel(w, d).truncate(d.offset())),
          act("force", (w, d) -> channel(w, d).force(d.flag())),
          ask("transferTo", ChannelOperations::transferTo),
          ask("transferFrom", ChannelOperations::transferFrom),
          ask(
              "lock",
              (w, d) ->
                  remember(
                      w,
                      d,
                      channel(w, d)
                          .lock(d.offset(), d.pick(0L, 1L, 10L, Long.MAX_VALUE), d.flag()))),
          ask(
              "tryLock",
              (w, d) ->
                  remember(
                      w,
                      d,
                      d.flag()
                          ? channel(w, d).tryLock()
                          : channel(w, d).tryLock(d.offset(), d.size(), d.flag()))));

  static final List<Operation> CHANNELS =
      Stream.concat(
              ON_CHANNEL.stream(),
              Stream.of(
                  act("open", ChannelOperations::open),
                  act("open", ChannelOperations::open),
                  act("open", ChannelOperations::open),
                  act("close", (w, d) -> channel(w, d).close()),
                  ask("release", ChannelOperations::release),
                  ask("map", ChannelOperations::map),
                  ask("interrupted", ChannelOperations::interrupted)))
          .toList();

  static final List<Operation> ASYNCHRONOUS =
      List.of(
          act(
              "openAsynchronous",
              (w, d) ->
                  w.asynchronous[d.slot()] =
                      w.keep(
                          AsynchronousFileChannel.open(
                              w.path(d), options(d), null, d.initialAttributes()))),
          ask(
              "readLater",
              (w, d) ->
                  moved(d.buffer(), buffer -> asynchronous(w, d).read(buffer, d.offset()).get())),
          ask(
              "writeLater",
              (w, d) ->
                  moved(d.buffer(), buffer -> asynchronous(w, d).write(buffer, d.offset()).get())),
          ask(
              "readHandled",
              (w, d) ->
                  moved(
                      d.buffer(),
                      buffer ->
                          handled(
                              handler ->
                                  asynchronous(w, d)
                                      .read(buffer, d.offset(), "attached", handler)))),
          ask(
              "writeHandled",
              (w, d) ->
                  moved(
                      d.buffer(),
                      buffer ->
                          handled(
                              handler ->
                                  asynchronous(w, d)
                                      .write(buffer, d.offset(), "attached", handler)))),
          ask(
              "lockLater",
              (w, d) ->
                  remember(w, d, asynchronous(w, d).lock(d.offset(), d.size(), d.flag()).get())),
          ask(
              "tryLockAsynchronous",
              (w, d) -> remember(w, d, asynchronous(w, d).tryLock(d.offset(), d.size(), d.flag()))),
          ask("release", ChannelOperations::release),
          ask("truncateAsynchronous", (w, d) -> asynchronous(w, d).truncate(d.offset()).size()),
          act("forceAsynchronous", (w, d) -> asynchronous(w, d).force(d.flag())),
          act("closeAsynchronous", (w, d) -> asynchronous(w, d).close()));

  private interface Mover {
    Object move(ByteBuffer buffer) throws Exception;
  }

  private interface VectorMover {
    long move(ByteBuffer[] buffers, int offset, int length) throws IOException;
  }

  private ChannelOperations() {}

  static Set<OpenOption> options(Dice dice) {
    Set<OpenOption> options = new HashSet<>(dice.some(2, READ, WRITE, WRITE, CREATE));
    options.addAll(
        dice.<OpenOption>some(
            9,
            APPEND,
            TRUNCATE_EXISTING,
            CREATE_NEW,
            DELETE_ON_CLOSE,
            NOFOLLOW_LINKS,
            SPARSE,
            SYNC,
            DSYNC));
    return options;
  }

  private static OpenOption[] array(Set<OpenOption> options) {
    return options.toArray(new OpenOption[0]);
  }

  private static InputStream input(World world, Dice dice) {
    return world.inputs[dice.slot()];
  }

  private static FileChannel channel(World world, Dice dice) {
    return world.channels[dice.slot()];
  }

  private static AsynchronousFileChannel asynchronous(World world, Dice dice) {
    return world.asynchronous[dice.slot()];
  }

  private static void open(World world, Dice dice) throws IOException {
    int slot = dice.slot();
    String path = dice.path();
    world.openChannel(slot, world.path(path), options(dice), dice.initialAttributes());
    if (path.contains("small")) {
      world.cramped.add(world.channels[slot]);
    }
  }

  private static Object transferTo(World world, Dice dice) throws IOException {
    FileChannel source = channel(world, dice);
    long position = dice.offset();
    int count = dice.size();
    if (dice.oneIn(3)) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      return List.of(
          source.transferTo(position, count, Channels.newChannel(out)), out.toByteArray());
    }
    FileChannel target = channel(world, dice);
    return overlaps(world, source, position, target, -1, count)
        ? "overlapping"
        : source.transferTo(position, count, target);
  }

  private static Object transferFrom(World world, Dice dice) throws IOException {
    FileChannel target = channel(world, dice);
    long position = dice.offset();
    int count = dice.size();
    if (dice.oneIn(3)) {
      return target.transferFrom(
          Channels.newChannel(new ByteArrayInputStream(dice.bytes())), position, count);
    }
    FileChannel source = channel(world, dice);
    return overlaps(world, source, -1, target, position, count)
        ? "overlapping"
        : target.transferFrom(source, position, count);
  }

  /**
   * Linux copies a range of a file onto itself with memcpy, and what that leaves depends on the
   * processor. An offset of -1 is the channel's own.
   */
  private static boolean overlaps(
      World world, FileChannel source, long from, FileChannel target, long to, long count)
      throws IOException {
    if (!source.isOpen()
        || !target.isOpen()
        || !world.files.get(source).equals(world.files.get(target))) {
      return false;
    }
    boolean interrupted = Thread.interrupted();
    long start = from < 0 ? source.position() : from;
    boolean overlaps =
        Math.abs(start - (to < 0 ? target.position() : to))
            < Math.min(count, source.size() - start);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return overlaps;
  }

  private static Object moved(ByteBuffer buffer, Mover mover) throws Exception {
    return List.of(mover.move(buffer), buffer);
  }

  private static Object vector(Dice dice, VectorMover mover) throws IOException {
    ByteBuffer[] buffers = {dice.buffer(), dice.buffer(), dice.buffer()};
    return List.of(
        mover.move(buffers, dice.pick(0, 0, 1), dice.pick(0, 2, 2, 2, 3)), List.of(buffers));
  }

  private static Object handled(Consumer<CompletionHandler<Integer, String>> start)
      throws Exception {
    CompletableFuture<Object> result = new CompletableFuture<>();
    start.accept(
        new CompletionHandler<>() {
          @Override
          public void completed(Integer count, String attachment) {
            result.complete(List.of(count, attachment));
          }

          @Override
          public void failed(Throwable failure, String attachment) {
            result.complete(List.of(failure, attachment));
          }
        });
    return result.get(1, TimeUnit.MINUTES);
  }

  private static Object remember(World world, Dice dice, FileLock lock) {
    world.locks[dice.slot()] = lock;
    return List.of(lock.position(), lock.size(), lock.isShared(), lock.isValid());
  }

  private static Object release(World world, Dice dice) throws IOException {
    FileLock lock = world.locks[dice.slot()];
    if (lock == null) {
      return "no lock";
    }
    return List.of(
        lock.isValid(),
        world.outcome(
            () -> {
              lock.release();
              return lock.isValid();
            }));
  }

  private static Object interrupted(World world, Dice dice) {
    Operation operation = dice.pick(ON_CHANNEL.toArray(new Operation[0]));
    boolean[] still = new boolean[1];
    String outcome =
        world.outcome(
            () -> {
              Thread.currentThread().interrupt();
              try {
                return operation.body().run(world, dice);
              } finally {
                still[0] = Thread.interrupted();
              }
            });
    return List.of(outcome, still[0], Stream.of(world.channels).map(FileChannel::isOpen).toList());
  }

  /**
   * A store is followed by a write, since Linux stamps the file at the one and Inodium when it
   * finds the store.
   */
  private static Object map(World world, Dice dice) throws IOException {
    FileChannel channel = channel(world, dice);
    FileChannel.MapMode mode =
        dice.pick(
            FileChannel.MapMode.READ_ONLY,
            FileChannel.MapMode.READ_WRITE,
            FileChannel.MapMode.PRIVATE);
    long position = dice.offset();
    int size = dice.pick(0, 3, 10, 5000);
    if (world.cramped.contains(channel)) {
      return "not mapped";
    }
    MappedByteBuffer buffer = channel.map(mode, position, size);
    Closeable unmap = () -> unmap(world, buffer);
    // Inodium holds the file only for a writable mapping.
    try (Closeable unused = mode == FileChannel.MapMode.READ_WRITE ? null : unmap) {
      if (mode == FileChannel.MapMode.READ_WRITE) {
        world.keep(unmap);
      }
      List<Object> seen = new ArrayList<>(List.of(buffer.isReadOnly(), world.show(buffer)));
      if (size > 0) {
        seen.add(world.outcome(() -> buffer.put(0, (byte) 7).put(size - 1, (byte) 8)));
        seen.add(world.outcome(() -> channel.write(ByteBuffer.wrap(new byte[] {9}), position + 1)));
        ByteBuffer read = ByteBuffer.allocate(size);
        seen.addAll(List.of(channel.read(read, position), read, world.show(buffer.force())));
      }
      return seen;
    }
  }

  private static void unmap(World world, MappedByteBuffer buffer) {
    if (world.fs == FileSystems.getDefault()) {
      try {
        Field instance = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        instance
            .getType()
            .getMethod("invokeCleaner", ByteBuffer.class)
            .invoke(instance.get(null), buffer);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("cannot unmap", e);
      }
    }
  }
}
