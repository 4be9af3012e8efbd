package dev.inodium.nio.differential;

import static dev.inodium.nio.differential.Operation.act;
import static dev.inodium.nio.differential.Operation.ask;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLConnection;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/** Operations of {@code java.io}, and of what the JDK builds on it. */
final class IoOperations {
  /** A program's streams. Their channels go into the world's slots. */
  private static final class Streams {
    final FileInputStream[] inputs = new FileInputStream[3];
    final FileOutputStream[] outputs = new FileOutputStream[3];
    final RandomAccessFile[] random = new RandomAccessFile[3];

    /** Which file each descriptor is open on. */
    final Map<FileDescriptor, Object> files = new HashMap<>();

    final Set<FileDescriptor> cramped = new HashSet<>();
  }

  private static final List<Operation> ON_FILES =
      List.of(
          ask("File.tests", (w, d) -> tests(file(w, d))),
          ask("File.length", (w, d) -> file(w, d).length()),
          ask("File.lastModified", (w, d) -> FileTime.fromMillis(file(w, d).lastModified())),
          ask(
              "File.setLastModified",
              (w, d) -> file(w, d).setLastModified(d.pick(-1L, 0L, 1234L, 1_000_000_000_123L))),
          ask("File.createNewFile", (w, d) -> file(w, d).createNewFile()),
          ask("File.mkdir", (w, d) -> file(w, d).mkdir()),
          ask("File.mkdirs", (w, d) -> file(w, d).mkdirs()),
          ask("File.delete", (w, d) -> file(w, d).delete()),
          ask("File.renameTo", (w, d) -> file(w, d).renameTo(file(w, d))),
          ask("File.list", (w, d) -> sorted(file(w, d).list())),
          ask("File.listFiles", (w, d) -> sorted(file(w, d).listFiles(File::isFile))),
          ask("File.setReadOnly", (w, d) -> file(w, d).setReadOnly()),
          ask("File.setReadable", (w, d) -> file(w, d).setReadable(d.flag(), d.flag())),
          ask("File.setWritable", (w, d) -> file(w, d).setWritable(d.flag(), d.flag())),
          ask("File.setExecutable", (w, d) -> file(w, d).setExecutable(d.flag(), d.flag())),
          ask("File.getCanonicalPath", (w, d) -> file(w, d).getCanonicalPath()),
          ask("File.toURI", (w, d) -> file(w, d).toURI()),
          ask("File.space", (w, d) -> space(file(w, d))),
          ask("File.createTempFile", IoOperations::temporary));

  private static final List<Operation> ON_STREAMS =
      List.of(
          act("new FileInputStream", IoOperations::openInput),
          act("new FileOutputStream", IoOperations::openOutput),
          act("new RandomAccessFile", IoOperations::openRandom),
          act("shareDescriptor", IoOperations::share),
          ask("in.read", (w, d) -> input(w, d).read()),
          ask(
              "in.readArray",
              (w, d) ->
                  input(w, d)
                      .read(d.oneIn(20) ? null : new byte[8], d.pick(0, 4, -1), d.pick(0, 4, 8))),
          ask("in.readNBytes", (w, d) -> input(w, d).readNBytes(d.size())),
          ask("in.readAllBytes", (w, d) -> input(w, d).readAllBytes()),
          ask("in.skip", (w, d) -> input(w, d).skip(d.pick(-3L, 0L, 2L, 6000L, -99_999L))),
          ask("in.available", (w, d) -> input(w, d).available()),
          ask("in.transferTo", IoOperations::transfer),
          act("out.write", (w, d) -> output(w, d).write(300)),
          act("out.writeBytes", (w, d) -> output(w, d).write(d.bytes())),
          act(
              "out.writeArray",
              (w, d) -> output(w, d).write(new byte[8], d.pick(0, 4, -1), d.pick(0, 4, 8))),
          ask("random.read", (w, d) -> random(w, d).read()),
          ask("random.readLong", (w, d) -> random(w, d).readLong()),
          ask("random.readLine", (w, d) -> String.valueOf(random(w, d).readLine()).hashCode()),
          ask("random.readFully", IoOperations::readFully),
          act("random.write", (w, d) -> random(w, d).write(d.bytes())),
          act("random.writeInt", (w, d) -> random(w, d).writeInt(0x0d0a0d41)),
          act("random.writeText", (w, d) -> random(w, d).writeBytes("one\r\ntwo\r")),
          act("random.seek", (w, d) -> random(w, d).seek(d.offset())),
          ask("random.skipBytes", (w, d) -> random(w, d).skipBytes(d.size())),
          ask("random.getFilePointer", (w, d) -> random(w, d).getFilePointer()),
          ask("random.length", (w, d) -> random(w, d).length()),
          act("random.setLength", (w, d) -> random(w, d).setLength(d.offset())),
          act("sync", (w, d) -> descriptor(w, d).sync()),
          ask("valid", (w, d) -> descriptor(w, d).valid()),
          act("closeIo", (w, d) -> stream(w, d).close()),
          act("getChannel", IoOperations::getChannel),
          act("getChannel", IoOperations::getChannel),
          ask("interruptedIo", IoOperations::interrupted));

  private static final List<Operation> BUILT_ON_THEM =
      List.of(
          act("writeJar", IoOperations::writeJar),
          ask("readZip", IoOperations::readZip),
          ask("loadResource", IoOperations::loadResource),
          ask("readUrl", IoOperations::readUrl),
          ask("lines", IoOperations::lines));

  static final List<Operation> ALL =
      Stream.of(
              ON_FILES,
              ON_STREAMS,
              BUILT_ON_THEM,
              ChannelOperations.CHANNELS.subList(0, 15),
              List.of(ChannelOperations.CHANNELS.get(18)))
          .flatMap(List::stream)
          .toList();

  private IoOperations() {}

  private static File file(World world, Dice dice) {
    return new File(world.path(dice).toString());
  }

  private static Object tests(File file) {
    return List.of(
        file.exists(),
        file.isFile(),
        file.isDirectory(),
        file.isHidden(),
        file.canRead(),
        file.canWrite(),
        file.canExecute());
  }

  private static Object sorted(Object[] entries) {
    return entries == null ? null : Stream.of(entries).map(String::valueOf).sorted().toList();
  }

  /** Free space is compared on the small mount only, since on the others mappings fill holes. */
  private static Object space(File file) {
    long total = file.getTotalSpace();
    return total < 1 << 20 ? List.of(total, file.getFreeSpace(), file.getUsableSpace()) : total;
  }

  private static Object temporary(World world, Dice dice) throws IOException {
    File made = File.createTempFile("tmp", null, file(world, dice));
    return List.of(Files.getPosixFilePermissions(made.toPath()), made.delete());
  }

  private static Streams streams(World world) {
    return (Streams) world.more.computeIfAbsent(Streams.class, type -> new Streams());
  }

  private static void note(World world, FileDescriptor descriptor, File file) {
    streams(world).files.put(descriptor, World.identity(file.toPath()).orElseGet(Object::new));
    if (file.getPath().contains("small")) {
      streams(world).cramped.add(descriptor);
    }
  }

  private static void openInput(World world, Dice dice) throws IOException {
    openInput(world, dice.slot(), file(world, dice));
  }

  private static void openInput(World world, int slot, File file) throws IOException {
    streams(world).inputs[slot] = world.keep(new FileInputStream(file));
    note(world, streams(world).inputs[slot].getFD(), file);
  }

  private static void openOutput(World world, Dice dice) throws IOException {
    openOutput(world, dice.slot(), file(world, dice), dice.flag());
  }

  private static void openOutput(World world, int slot, File file, boolean append)
      throws IOException {
    streams(world).outputs[slot] = world.keep(new FileOutputStream(file, append));
    note(world, streams(world).outputs[slot].getFD(), file);
  }

  private static void openRandom(World world, Dice dice) throws IOException {
    openRandom(world, dice.slot(), file(world, dice), dice.pick("r", "rw", "rw", "rws", "rwd"));
  }

  private static void openRandom(World world, int slot, File file, String mode) throws IOException {
    streams(world).random[slot] = world.keep(new RandomAccessFile(file, mode));
    note(world, streams(world).random[slot].getFD(), file);
  }

  private static File usual(int slot) {
    return new File(slot == 1 ? "a/b" : "b");
  }

  private static FileInputStream input(World world, Dice dice) throws IOException {
    int slot = dice.slot();
    if (streams(world).inputs[slot] == null) {
      openInput(world, slot, usual(slot));
    }
    return streams(world).inputs[slot];
  }

  private static FileOutputStream output(World world, Dice dice) throws IOException {
    int slot = dice.slot();
    if (streams(world).outputs[slot] == null) {
      openOutput(world, slot, usual(slot), slot < 2);
    }
    return streams(world).outputs[slot];
  }

  private static RandomAccessFile random(World world, Dice dice) throws IOException {
    int slot = dice.slot();
    if (streams(world).random[slot] == null) {
      openRandom(world, slot, usual(slot), slot == 2 ? "r" : "rw");
    }
    return streams(world).random[slot];
  }

  private static Closeable stream(World world, Dice dice) throws IOException {
    return switch (dice.pick("in", "out", "random")) {
      case "in" -> input(world, dice);
      case "out" -> output(world, dice);
      default -> random(world, dice);
    };
  }

  private static FileDescriptor descriptor(World world, Dice dice) throws IOException {
    return descriptorOf(stream(world, dice));
  }

  private static FileDescriptor descriptorOf(Closeable stream) throws IOException {
    if (stream instanceof FileInputStream input) {
      return input.getFD();
    }
    return stream instanceof FileOutputStream output
        ? output.getFD()
        : ((RandomAccessFile) stream).getFD();
  }

  private static void share(World world, Dice dice) throws IOException {
    FileDescriptor descriptor = descriptor(world, dice);
    if (dice.flag()) {
      streams(world).inputs[dice.slot()] = world.keep(new FileInputStream(descriptor));
    } else {
      streams(world).outputs[dice.slot()] = world.keep(new FileOutputStream(descriptor));
    }
  }

  private static void getChannel(World world, Dice dice) throws IOException {
    Closeable stream = stream(world, dice);
    FileChannel channel =
        stream instanceof FileInputStream input
            ? input.getChannel()
            : stream instanceof FileOutputStream output
                ? output.getChannel()
                : ((RandomAccessFile) stream).getChannel();
    world.channels[dice.slot()] = channel;
    world.files.put(channel, streams(world).files.get(descriptorOf(stream)));
    if (streams(world).cramped.contains(descriptorOf(stream))) {
      world.cramped.add(channel);
    }
  }

  private static Object readFully(World world, Dice dice) throws IOException {
    byte[] bytes = new byte[dice.size()];
    random(world, dice).readFully(bytes);
    return bytes;
  }

  /** A file that is copied onto its own end grows until the disk is full. */
  private static Object transfer(World world, Dice dice) throws IOException {
    FileInputStream from = input(world, dice);
    FileOutputStream to = output(world, dice);
    Map<FileDescriptor, Object> files = streams(world).files;
    return files.get(from.getFD()).equals(files.get(to.getFD()))
        ? "the same file"
        : from.transferTo(to);
  }

  private static Object interrupted(World world, Dice dice) throws IOException {
    RandomAccessFile file = random(world, dice);
    Thread.currentThread().interrupt();
    file.write(7);
    file.getFD().sync();
    return List.of(file.read(), file.length(), Thread.interrupted());
  }

  private static File archive(World world, Dice dice) {
    return dice.oneIn(3) ? file(world, dice) : new File("d");
  }

  private static void writeJar(World world, Dice dice) throws IOException {
    try (OutputStream file = new FileOutputStream(archive(world, dice));
        JarOutputStream jar = new JarOutputStream(new BufferedOutputStream(file))) {
      JarEntry entry = new JarEntry("a/b");
      entry.setTime(1_000_000_000_000L);
      jar.putNextEntry(entry);
      jar.write(dice.bytes());
    }
  }

  private static Object readZip(World world, Dice dice) throws IOException {
    File file = archive(world, dice);
    int mode = ZipFile.OPEN_READ | (dice.oneIn(4) ? ZipFile.OPEN_DELETE : 0);
    try (ZipFile zip = dice.flag() ? new ZipFile(file, mode) : new JarFile(file, true, mode)) {
      return zip.getInputStream(zip.getEntry("a/b")).readAllBytes();
    }
  }

  private static Object loadResource(World world, Dice dice) throws IOException {
    URL place = (dice.flag() ? archive(world, dice) : new File(".")).toURI().toURL();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {place}, null)) {
      URL found = loader.getResource("a/b");
      return found == null ? null : List.of(found, contents(found));
    }
  }

  private static Object readUrl(World world, Dice dice) throws IOException {
    return contents(file(world, dice).toURI().toURL());
  }

  private static Object contents(URL url) throws IOException {
    URLConnection connection = url.openConnection();
    connection.setUseCaches(false);
    try (InputStream in = connection.getInputStream()) {
      return List.of(in.readAllBytes(), connection.getContentLengthLong());
    }
  }

  /** In parallel the JDK maps the file, and unmaps it through its own internals. */
  private static Object lines(World world, Dice dice) throws IOException {
    String path = dice.path();
    try (Stream<String> lines = Files.lines(world.path(path), ISO_8859_1)) {
      return (dice.flag() && !path.contains("small") ? lines.parallel() : lines)
          .toList()
          .hashCode();
    }
  }
}
