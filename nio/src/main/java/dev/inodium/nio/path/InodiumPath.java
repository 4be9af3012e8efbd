package dev.inodium.nio.path;

import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static java.util.Objects.requireNonNull;

import dev.inodium.nio.jdk.Restart;
import dev.inodium.vfs.Access;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A path, already split as the kernel wants it. The empty path has no component, though Java counts
 * one name in it.
 */
public final class InodiumPath implements Path {
  static final Bytes DOT = Bytes.of(".");
  static final Bytes DOT_DOT = Bytes.of("..");
  private static final PathName HERE = PathName.of(DOT);

  private final View view;
  private final PathName name;

  /** Set where the kernel knows the file by another name, as under the agent's mounts. */
  private final @Nullable PathName inKernel;

  private @Nullable String text;
  private int hash;

  InodiumPath(View view, PathName name, @Nullable PathName inKernel) {
    this.inKernel = inKernel;
    this.view = view;
    this.name = name;
  }

  public static InodiumPath of(Path path) {
    if (requireNonNull(path) instanceof InodiumPath ours) {
      return ours;
    }
    throw new ProviderMismatchException();
  }

  /** Whether the options leave links to be followed. */
  public static boolean follows(LinkOption... options) {
    for (LinkOption option : options) {
      requireNonNull(option);
    }
    return options.length == 0;
  }

  /** Exactly as written. */
  public PathName name() {
    return name;
  }

  /** As a call needs it: the empty path is the working directory. */
  public PathName forCall() {
    return inKernel != null ? inKernel : name.isEmpty() ? HERE : name;
  }

  /** As a call relative to an open directory needs it. */
  public PathName forCallAt() {
    return inKernel != null ? inKernel : name;
  }

  public UnixProcess process() {
    return view.process();
  }

  public Stat stat(boolean follow) throws ErrnoException {
    try {
      return statOnce(follow);
    } catch (ErrnoException e) {
      return Restart.after(e, () -> statOnce(follow));
    }
  }

  /** Null if there is no such file, which is often expected and then not worth an exception. */
  public @Nullable Stat statIfExists(boolean follow) throws ErrnoException {
    AtFlags flags = follow ? AtFlags.NONE : AT_SYMLINK_NOFOLLOW;
    try {
      return process().statIfExists(forCall(), flags).orElse(null);
    } catch (ErrnoException e) {
      return Restart.after(e, () -> process().statIfExists(forCall(), flags)).orElse(null);
    }
  }

  private Stat statOnce(boolean follow) throws ErrnoException {
    return follow ? process().stat(forCall()) : process().lstat(forCall());
  }

  public int open(OpenFlags flags, Mode mode) throws ErrnoException {
    try {
      return process().open(forCall(), flags, mode);
    } catch (ErrnoException e) {
      return Restart.after(e, () -> process().open(forCall(), flags, mode));
    }
  }

  public void access(Access rights) throws ErrnoException {
    Restart.run(() -> process().access(forCall(), rights));
  }

  public InodiumPath child(Bytes entry) {
    return new InodiumPath(
        view, name.child(entry), inKernel == null ? null : inKernel.child(entry));
  }

  private InodiumPath with(PathName other) {
    return view.path(other);
  }

  private int count() {
    return name.componentCount();
  }

  @Override
  public View getFileSystem() {
    return view;
  }

  @Override
  public boolean isAbsolute() {
    return name.isAbsolute();
  }

  @Override
  public @Nullable InodiumPath getRoot() {
    return isAbsolute() ? with(View.ROOT) : null;
  }

  @Override
  public @Nullable InodiumPath getFileName() {
    return getNameCount() == 0 ? null : getName(getNameCount() - 1);
  }

  @Override
  public @Nullable InodiumPath getParent() {
    return count() > (isAbsolute() ? 0 : 1)
        ? with(name.subpath(0, count() - 1, isAbsolute()))
        : null;
  }

  @Override
  public int getNameCount() {
    return name.isEmpty() ? 1 : count();
  }

  @Override
  public InodiumPath getName(int index) {
    return subpath(index, index + 1);
  }

  @Override
  public InodiumPath subpath(int from, int to) {
    if (from < 0 || from >= to || to > getNameCount()) {
      throw new IllegalArgumentException("no names " + from + " to " + to + " in '" + this + "'");
    }
    return name.isEmpty() ? this : with(name.subpath(from, to, false));
  }

  @Override
  public boolean startsWith(Path other) {
    return requireNonNull(other) instanceof InodiumPath that
        && view.isSameFileSystem(that.view)
        && isAbsolute() == that.isAbsolute()
        && name.isEmpty() == that.name.isEmpty()
        && hasAt(0, that);
  }

  @Override
  public boolean endsWith(Path other) {
    if (!(requireNonNull(other) instanceof InodiumPath that) || !view.isSameFileSystem(that.view)) {
      return false;
    }
    return (that.isAbsolute() || that.name.isEmpty())
        ? equals(that)
        : hasAt(count() - that.count(), that);
  }

  private boolean hasAt(int start, InodiumPath part) {
    if (start < 0 || start + part.count() > count()) {
      return false;
    }
    for (int i = part.count() - 1; i >= 0; i--) {
      if (!name.component(start + i).equals(part.name.component(i))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public InodiumPath normalize() {
    List<Bytes> kept = new ArrayList<>();
    for (int i = 0; i < count(); i++) {
      Bytes next = name.component(i);
      boolean up = next.equals(DOT_DOT);
      if (up && !kept.isEmpty() && !kept.get(kept.size() - 1).equals(DOT_DOT)) {
        kept.remove(kept.size() - 1);
      } else if (!next.equals(DOT) && !(up && isAbsolute())) {
        kept.add(next);
      }
    }
    return kept.size() == count() ? this : join(isAbsolute() ? View.ROOT : PathName.EMPTY, kept);
  }

  private InodiumPath join(PathName start, List<Bytes> names) {
    PathName joined = start;
    for (Bytes next : names) {
      joined = joined.child(next);
    }
    return with(joined);
  }

  @Override
  public InodiumPath resolve(Path other) {
    InodiumPath that = of(other);
    if (that.isAbsolute()) {
      return that;
    }
    return that.name.isEmpty() ? this : with(name.resolve(that.name));
  }

  @Override
  public InodiumPath relativize(Path other) {
    InodiumPath that = of(other);
    if (isAbsolute() != that.isAbsolute()) {
      throw new IllegalArgumentException("'other' is different type of Path");
    }
    if (name.isEmpty()) {
      return with(that.name);
    }
    PathName from = normalize().name;
    PathName to = that.normalize().name;
    int shared = 0;
    while (shared < Math.min(from.componentCount(), to.componentCount())
        && from.component(shared).equals(to.component(shared))) {
      shared++;
    }
    PathName up = PathName.EMPTY;
    for (int i = shared; i < from.componentCount(); i++) {
      if (from.component(i).equals(DOT_DOT)) {
        throw new IllegalArgumentException("no relative path leads from " + this + " to " + other);
      }
      up = up.child(DOT_DOT);
    }
    return with(up.resolve(to.subpath(shared, to.componentCount(), false)));
  }

  @Override
  public File toFile() {
    throw new UnsupportedOperationException(
        this
            + " is in memory, where a java.io.File can be only under the Inodium agent: add"
            + " dev.inodium:inodium-agent, and take the path from Mount.fresh(fileSystem).path(),"
            + " or under JUnit from a @Mounted parameter");
  }

  @Override
  public URI toUri() {
    return Uris.of(this);
  }

  @Override
  public InodiumPath toAbsolutePath() {
    return inKernel != null
        ? with(inKernel)
        : isAbsolute() ? this : with(view.workingDirectory().resolve(name));
  }

  @Override
  public InodiumPath toRealPath(LinkOption... options) throws IOException {
    return follows(options) ? RealPath.following(this) : RealPath.notFollowing(this);
  }

  @Override
  public WatchKey register(
      WatchService service, WatchEvent.Kind<?>[] kinds, WatchEvent.Modifier... modifiers)
      throws IOException {
    if (requireNonNull(service) instanceof Watcher watcher) {
      return watcher.register(this, kinds, modifiers);
    }
    throw new ProviderMismatchException();
  }

  @Override
  public int compareTo(Path other) {
    InodiumPath that = (InodiumPath) other;
    int order = name.bytes().compareTo(that.name.bytes());
    return order != 0 ? order : Long.compare(view.serial(), that.view.serial());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof InodiumPath that
        && view.isSameFileSystem(that.view)
        && name.length() == that.name.length()
        && name.equals(that.name);
  }

  /** The JDK's hash, so that a hash table of paths has the order that it has in production. */
  @Override
  public int hashCode() {
    int known = hash;
    if (known == 0) {
      Bytes bytes = name.bytes();
      for (int i = 0; i < bytes.length(); i++) {
        known = 31 * known + Byte.toUnsignedInt(bytes.byteAt(i));
      }
      hash = known;
    }
    return known;
  }

  @Override
  public String toString() {
    String known = text;
    if (known == null) {
      known = name.toString();
      text = known;
    }
    return known;
  }
}
