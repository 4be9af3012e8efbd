package dev.inodium.agent.route;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.inodium.agent.jdk.JdkPaths;
import dev.inodium.agent.jdk.JvmAccounts;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.tools.runtime.LinkTargets;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.jdk.Unobserved;
import dev.inodium.nio.provider.InodiumFileSystem;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One mount: a directory of the JVM, and the directory of a kernel that appears there. */
public final class MountPoint {
  /**
   * Where the two directories have different names, a link's absolute target is stored as the
   * kernel would name it. One that lies outside the mount gets this in front.
   */
  private static final String OUTSIDE = "/proc/self/root";

  /** Without symbolic links. */
  private final String top;

  /** As the user wrote it. */
  private final String alias;

  private final String inKernel;
  private final InodiumFileSystem view;
  private final Internals internals;
  private final UnixProcess unobserved;
  private final DiskImage hidden;
  private volatile String[] entrances = {};

  /** The thread that is looking at what the mount hides. */
  private volatile @Nullable Thread lookingBeneath;

  private MountPoint(Path directory, InodiumFileSystem files, String inKernel) {
    Path real = canonical(directory);
    this.top = JdkPaths.text(real);
    this.alias = JdkPaths.text(directory.toAbsolutePath().normalize());
    this.inKernel = inKernel.equals("/") ? "" : inKernel;
    this.view = files.within(JvmAccounts.INSTANCE);
    this.internals = Internals.behind(view.process()).orElseThrow();
    this.unobserved = Unobserved.of(view.process());
    this.hidden = DiskImage.of(real);
  }

  /** Mounts the directory {@code inside} of the file system. */
  public static MountPoint open(Path directory, FileSystem files, Path inside) {
    MountPoint mount = new MountPoint(directory, (InodiumFileSystem) files, JdkPaths.text(inside));
    MountTable.add(mount);
    return mount;
  }

  /** The absolute path, with the links resolved in as much of it as exists. */
  public static Path canonical(Path directory) {
    if (!JdkPaths.isDefault(requireNonNull(directory))) {
      throw new IllegalArgumentException(
          "a mount point must be a path of the default file system, but "
              + directory
              + " belongs to "
              + directory.getFileSystem());
    }
    Path whole = directory.toAbsolutePath().normalize();
    for (Path part = whole; part != null; part = part.getParent()) {
      if (Files.exists(part)) {
        try {
          return part.toRealPath().resolve(part.relativize(whole));
        } catch (IOException e) {
          throw new UncheckedIOException("cannot resolve " + directory, e);
        }
      }
    }
    return whole;
  }

  /** Refuses a place where a mount would stop the JVM from loading classes, or is of no use. */
  public static void checkPlace(Path directory) {
    Path real = canonical(directory);
    List<String> needed = new ArrayList<>(List.of(System.getProperty("java.home")));
    for (String property : List.of("java.class.path", "jdk.module.path")) {
      needed.addAll(List.of(System.getProperty(property, "").split(File.pathSeparator, 0)));
    }
    CodeSource agent = MountPoint.class.getProtectionDomain().getCodeSource();
    if (agent != null
        && agent.getLocation() != null
        && agent.getLocation().getProtocol().equals("file")) {
      needed.add(URLDecoder.decode(agent.getLocation().getPath().replace("+", "%2B"), UTF_8));
    }
    for (String entry : needed) {
      if (!entry.isEmpty()
          && new File(entry).exists()
          && canonical(Path.of(entry)).startsWith(real)) {
        throw new IllegalArgumentException(
            "cannot mount "
                + directory
                + ", since that would hide "
                + entry
                + ", from which this JVM loads classes; choose another directory");
      }
    }
    if (Files.exists(real) && !Files.isDirectory(real)) {
      throw new IllegalArgumentException(
          "cannot mount " + directory + ", since it is a file and not a directory");
    }
    MountTable.requireFree(JdkPaths.text(real));
  }

  String top() {
    return top;
  }

  public InodiumFileSystem view() {
    return view;
  }

  boolean covers(String path) {
    return (MountTable.isWithin(path, top)
            || (!alias.equals(top) && MountTable.isWithin(path, alias)))
        && lookingBeneath != Thread.currentThread();
  }

  boolean isBelow(String directory) {
    return (top.length() > directory.length() && MountTable.isWithin(top, directory))
        || (alias.length() > directory.length() && MountTable.isWithin(alias, directory));
  }

  boolean isIn(String directory) {
    return isChild(top, directory)
        || (isChild(alias, directory) && alias.endsWith(top.substring(top.lastIndexOf('/'))));
  }

  private static boolean isChild(String path, String directory) {
    return path.lastIndexOf('/') == directory.length() && path.startsWith(directory);
  }

  /** Notes a link on disk that leads into this mount, or to a directory from which one does. */
  synchronized void addEntrance(Path link) {
    Path absolute = link.toAbsolutePath().normalize();
    if (absolute.getParent() == null) {
      return;
    }
    Path real = canonical(absolute.getParent()).resolve(absolute.getFileName());
    entrances =
        Stream.concat(Stream.of(entrances), Stream.of(absolute, real).map(JdkPaths::text))
            .distinct()
            .toArray(String[]::new);
    MountTable.refilter();
  }

  /** The paths with which a path into this mount can begin. */
  Stream<String> ways() {
    return Stream.concat(Stream.of(top, alias), Stream.of(entrances));
  }

  /** The entrances at or below a path, each as the rest of its text. */
  List<String> entrancesWithin(String path) {
    return Stream.of(entrances)
        .filter(link -> MountTable.isWithin(link, path))
        .map(link -> link.substring(path.length()))
        .toList();
  }

  boolean hasEntranceOn(String path) {
    for (String link : entrances) {
      if (MountTable.isWithin(path, link)) {
        return true;
      }
    }
    return false;
  }

  boolean mayHaveLinks() {
    return internals.mayHaveSymlinks();
  }

  /** The kernel's name for a path that this mount covers. */
  PathName inside(String path) {
    return JdkPaths.name(insideText(path));
  }

  private String insideText(String path) {
    boolean byTop = MountTable.isWithin(path, top);
    if (byTop && keepsNames()) {
      return path;
    }
    String text = inKernel.concat(path.substring((byTop ? top : alias).length()));
    return text.isEmpty() ? "/" : text;
  }

  /** The JVM's name for an absolute path of the kernel. */
  public Path outside(PathName path) {
    return JdkPaths.path(outsideText(JdkPaths.text(path.bytes())));
  }

  private String outsideText(String path) {
    return !MountTable.isWithin(path, inKernel)
        ? path
        : path.equals("/") ? top : top + path.substring(inKernel.length());
  }

  private boolean keepsNames() {
    return top.equals(inKernel);
  }

  /** What a link stores for a target, so that it stays true wherever the files are mounted next. */
  public String storedTarget(String target) {
    if (keepsNames() || !target.startsWith("/")) {
      return target;
    }
    return MountTable.isWithin(target, top) ? insideText(target) : OUTSIDE + target;
  }

  public String shownTarget(String stored) {
    if (keepsNames() || !stored.startsWith("/")) {
      return stored;
    }
    return MountTable.isWithin(stored, OUTSIDE)
        ? stored.substring(OUTSIDE.length())
        : outsideText(stored);
  }

  /** The target if the path is a link. No fault, trace or explorer sees this. */
  Optional<String> peek(String path) throws ErrnoException {
    return LinkTargets.peek(internals, unobserved.pid(), inside(path))
        .map(target -> shownTarget(JdkPaths.text(target.bytes())));
  }

  /** Gives a link the access time that following it would. */
  void follow(String link) {
    Restart.attempt(() -> unobserved.readlink(inside(link)));
  }

  /**
   * Compares the directory beneath the mount with what it was.
   *
   * @throws AssertionError if it has changed
   */
  public synchronized void requireDiskUnchanged() {
    lookingBeneath = Thread.currentThread();
    try {
      hidden.requireUnchanged();
    } finally {
      lookingBeneath = null;
    }
  }

  /** Unmounts, and closes what is open. */
  public synchronized void close() throws IOException {
    if (!view.isOpen()) {
      return;
    }
    try (view) {
      try {
        requireDiskUnchanged();
      } finally {
        MountTable.remove(this);
      }
    }
  }
}
