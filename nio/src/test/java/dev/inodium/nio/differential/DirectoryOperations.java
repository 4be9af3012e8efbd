package dev.inodium.nio.differential;

import static dev.inodium.nio.differential.Operation.act;
import static dev.inodium.nio.differential.Operation.ask;
import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static java.nio.file.StandardWatchEventKinds.OVERFLOW;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.stream.StreamSupport;

/** Operations on open and on watched directories. */
final class DirectoryOperations {
  static final List<Operation> SECURE =
      List.of(
          act("openDirectory", (w, d) -> w.directories.put(d.slot(), secure(w, w.path(d)))),
          act(
              "openBelow",
              (w, d) ->
                  w.directories.put(
                      d.slot(), w.keep(directory(w, d).newDirectoryStream(name(w, d), d.links())))),
          ask(
              "entries",
              (w, d) ->
                  NameOperations.sorted(
                      StreamSupport.stream(directory(w, d).spliterator(), false))),
          ask(
              "writeBelow",
              (w, d) -> {
                try (SeekableByteChannel channel =
                    directory(w, d)
                        .newByteChannel(
                            name(w, d), ChannelOperations.options(d), d.initialAttributes())) {
                  return channel.write(d.buffer());
                }
              }),
          act("deleteFileBelow", (w, d) -> directory(w, d).deleteFile(name(w, d))),
          act("deleteDirectoryBelow", (w, d) -> directory(w, d).deleteDirectory(name(w, d))),
          act("moveBelow", (w, d) -> directory(w, d).move(name(w, d), directory(w, d), name(w, d))),
          ask("attributesBelow", (w, d) -> view(w, d).readAttributes()),
          act("setTimesBelow", (w, d) -> view(w, d).setTimes(d.time(), d.time(), null)),
          act("setPermissionsBelow", (w, d) -> view(w, d).setPermissions(d.permissions())),
          act("setGroupBelow", (w, d) -> view(w, d).setGroup(AttributeOperations.group(w, d))),
          act("closeDirectory", (w, d) -> directory(w, d).close()));

  static final List<Operation> WATCHING =
      List.of(
          ask(
              "register",
              (w, d) ->
                  w.watching.register(
                      w.path(d), d.some(2, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY, OVERFLOW))),
          ask(
              "registerAll",
              (w, d) ->
                  w.watching.register(
                      w.path(d.pick("", "", "a", "a/a")),
                      List.of(ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY))),
          ask("events", (w, d) -> w.watching.events()),
          act("cancel", (w, d) -> w.watching.cancel(d.pick(0, 1, 2, 3))),
          NameOperations.MOVES.get(2));

  private DirectoryOperations() {}

  @SuppressWarnings("StreamResourceLeak") // The world closes it.
  private static SecureDirectoryStream<Path> secure(World world, Path path) throws IOException {
    return (SecureDirectoryStream<Path>) world.keep(Files.newDirectoryStream(path));
  }

  private static SecureDirectoryStream<Path> directory(World world, Dice dice) throws IOException {
    int slot = dice.slot();
    if (!world.directories.containsKey(slot)) {
      world.directories.put(slot, secure(world, world.path(slot == 1 ? "a" : "")));
    }
    return world.directories.get(slot);
  }

  /** Never {@code ..}, by which one stream after another could climb. */
  private static Path name(World world, Dice dice) {
    return world.path(
        dice.pick("a", "a", "b", "b", "c", "d", "d", "a/b", "b/a", "", ".", World.BOX + "/b"));
  }

  private static PosixFileAttributeView view(World world, Dice dice) throws IOException {
    SecureDirectoryStream<Path> directory = directory(world, dice);
    return dice.oneIn(4)
        ? directory.getFileAttributeView(PosixFileAttributeView.class)
        : directory.getFileAttributeView(
            name(world, dice), PosixFileAttributeView.class, dice.links());
  }
}
