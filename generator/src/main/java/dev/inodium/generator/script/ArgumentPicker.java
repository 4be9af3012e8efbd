package dev.inodium.generator.script;

import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.AtFlags.AT_NO_AUTOMOUNT;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_FOLLOW;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DIRECT;
import static dev.inodium.vfs.OpenFlags.O_DIRECTORY;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_NOATIME;
import static dev.inodium.vfs.OpenFlags.O_NOCTTY;
import static dev.inodium.vfs.OpenFlags.O_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_PATH;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_SYNC;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.generator.Topic;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Picks the arguments for one process's turn to make a call: mostly ones that fit the state of the
 * script, and sometimes ones that do not.
 */
final class ArgumentPicker {
  private static final List<String> NAMES = List.of("a", "b", "c", "d", "e");
  private static final List<Integer> MODES =
      List.of(
          0777, 0777, 0755, 0755, 0666, 0644, 0700, 0770, 0600, 0555, 0444, 0333, 0111, 0070, 0007,
          0, 01777, 01770, 02777, 02775, 02660, 04755, 04711, 06777, 06666);

  final RandomChoices random;
  final ScriptState state;
  final Set<Topic> topics;
  final boolean privileged;
  final int pid;

  ArgumentPicker(
      RandomChoices random, ScriptState state, Set<Topic> topics, boolean privileged, int pid) {
    this.random = random;
    this.state = state;
    this.topics = topics;
    this.privileged = privileged;
    this.pid = pid;
  }

  boolean has(Topic topic) {
    return topics.contains(topic);
  }

  /** Most likely a path that exists. */
  PathName existing() {
    return existing(place -> true);
  }

  PathName existing(FileType type) {
    return existing(place -> place.type() == type);
  }

  private PathName existing(Predicate<ScriptState.Place> wanted) {
    List<ScriptState.Place> fitting = state.places().stream().filter(wanted).toList();
    if (fitting.isEmpty() || random.percent(12)) {
      return random.percent(50) ? fresh() : disguised(random.pick(state.places()).path());
    }
    // The root is always there, and would be chosen too often in a small tree.
    ScriptState.Place place = random.pick(fitting);
    return disguised((place.path().equals("/") ? random.pick(fitting) : place).path());
  }

  /** Most likely a path that can be created. */
  PathName fresh() {
    boolean throughAnything = random.percent(15);
    String parent =
        random
            .pick(
                state.places().stream()
                    .filter(place -> throughAnything || place.type() == FileType.DIRECTORY)
                    .toList())
            .path();
    String name =
        random.percent(3)
            ? random.oneOf("n".repeat(255), "n".repeat(256), "...", "\u00e9", " ", "-".repeat(40))
            : random.pick(NAMES);
    return disguised((parent.equals("/") ? "/" : parent + "/") + name);
  }

  /** A short path for use with a directory descriptor, or as the target of a link. */
  PathName relative() {
    String name = random.pick(NAMES);
    return PathName.of(
        random.percent(65)
            ? name
            : random.oneOf(
                ".",
                "..",
                "../" + name,
                name + "/" + random.pick(NAMES),
                name + "/",
                name + "/..",
                "./" + name,
                ""));
  }

  private PathName disguised(String absolute) {
    String path = absolute;
    if (random.percent(25)) {
      String here =
          state.workingDirectory(pid).map(cwd -> cwd.endsWith("/") ? cwd : cwd + "/").orElse("/");
      path =
          path.startsWith(here) && path.length() > here.length()
              ? path.substring(here.length())
              : random.percent(50) ? "." : ".." + path;
    }
    if (random.percent(has(Topic.NAMES) ? 20 : 5)) {
      path =
          random.percent(6)
              ? random.oneOf(
                  "", "/".repeat(Math.max(0, 4095 - path.length())) + path, "/".repeat(4096) + path)
              : random.oneOf(
                  path + "/",
                  path + "/",
                  path + "//",
                  path + "/.",
                  path + "/..",
                  path + "/../" + random.pick(NAMES),
                  "/" + path,
                  "/.." + path,
                  "./" + path,
                  path.replace("/", "/./"));
    }
    return state.parse(path);
  }

  /** Most likely an open descriptor. */
  int fd() {
    return fd(open -> true);
  }

  int fd(FileType type) {
    return fd(open -> open.file().type() == type);
  }

  int fd(Predicate<ScriptState.Open> wanted) {
    List<ScriptState.Open> all = state.descriptors(pid);
    List<ScriptState.Open> fitting =
        random.percent(85) ? all.stream().filter(wanted).toList() : all;
    if (!fitting.isEmpty() && random.percent(96)) {
      return random.pick(fitting).fd();
    }
    // Without root, the host's first descriptors are a borrowed node that cannot be changed.
    return random.oneOf(
        -1,
        AT_FDCWD,
        1024,
        77,
        3 + random.below(6),
        3 + random.below(6),
        privileged ? random.below(3) : 3);
  }

  /** A number for dup2 to take, or close to free. */
  int anyNumber() {
    return random.percent(8)
        ? random.oneOf(-1, 1023, 1024, 100)
        : privileged ? random.below(12) : 3 + random.below(9);
  }

  /** The start of a path for a call that ends in {@code at}. */
  record At(int dirfd, PathName path) {}

  At at(Supplier<PathName> usual) {
    boolean hasDirectory =
        state.descriptors(pid).stream().anyMatch(open -> open.file().type() == FileType.DIRECTORY);
    if (random.percent(hasDirectory ? 50 : 8)) {
      return new At(fd(FileType.DIRECTORY), relative());
    }
    return new At(random.percent(85) ? AT_FDCWD : fd(), usual.get());
  }

  /** As {@link #at}, but with AT_EMPTY_PATH often the descriptor itself. */
  At at(AtFlags flags) {
    return flags.has(AT_EMPTY_PATH) && random.percent(75)
        ? new At(fd(), PathName.EMPTY)
        : at(this::existing);
  }

  AtFlags lookupFlags() {
    return random.maybe(
        random.maybe(random.maybe(AtFlags.NONE, AT_SYMLINK_NOFOLLOW, 35), AT_EMPTY_PATH, 25),
        random.oneOf(AT_SYMLINK_FOLLOW, AT_NO_AUTOMOUNT, new AtFlags(1)),
        3);
  }

  Mode mode() {
    return Mode.of(
        random.percent(8)
            ? random.below(010000)
            : random.percent(has(Topic.USERS) ? 35 : 60) ? 0777 : random.pick(MODES));
  }

  OpenFlags openFlags() {
    OpenFlags flags =
        random.percent(2)
            ? new OpenFlags(3)
            : random.oneOf(O_RDWR, O_RDWR, O_RDWR, O_RDONLY, O_RDONLY, O_WRONLY);
    flags = random.maybe(random.maybe(flags, O_APPEND, 15), O_NONBLOCK, has(Topic.PIPES) ? 65 : 50);
    flags = random.maybe(random.maybe(flags, O_TRUNC, 10), O_CLOEXEC, has(Topic.EXEC) ? 40 : 8);
    for (int i = 0; i < 2; i++) {
      flags =
          random.maybe(
              flags,
              random.oneOf(
                  O_CREAT,
                  O_EXCL,
                  O_NOFOLLOW,
                  O_NOFOLLOW,
                  O_DIRECTORY,
                  O_PATH,
                  O_PATH,
                  O_TMPFILE,
                  O_NOATIME,
                  O_SYNC,
                  O_DSYNC,
                  O_NOCTTY,
                  O_DIRECT),
              14);
    }
    return flags;
  }

  Bytes data() {
    Bytes letter = Bytes.of(Character.toString('a' + random.below(26)));
    return random.percent(80)
        ? letter.concat(Bytes.of("123456789")).slice(0, random.below(11))
        : letter.repeat(size());
  }

  /** Often at the edge of a page or of a pipe's capacity. */
  int size() {
    return random.percent(55)
        ? random.below(20)
        : random.percent(85)
            ? random.oneOf(100, 2000, 4095, 4096, 4097, 5000, 8192, 12289)
            : random.oneOf(30000, 61440, 65535, 65536, 70000);
  }

  long offset() {
    if (random.percent(8)) {
      return random.oneOf(
          -1L,
          -5L,
          1L << 18,
          (1L << 31) - 1,
          1L << 32,
          1L << 40,
          1L << 62,
          Long.MAX_VALUE - 5000,
          Long.MAX_VALUE - 3,
          Long.MAX_VALUE,
          Long.MIN_VALUE);
    }
    return size();
  }

  int uid() {
    return privileged ? random.oneOf(-1, -1, 0, 1000, 1000, 1001, 1002) : random.oneOf(-1, 0);
  }

  int gid() {
    return privileged ? random.oneOf(-1, -1, 0, 100, 100, 101, 200) : random.oneOf(-1, 0);
  }
}
