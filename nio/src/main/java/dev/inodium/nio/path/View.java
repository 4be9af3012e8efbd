package dev.inodium.nio.path;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.inodium.nio.descriptor.Resources;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.nio.file.ClosedFileSystemException;
import java.nio.file.FileSystem;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.ProviderMismatchException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A file system as its paths know it: the tree as one process sees it. */
public abstract class View extends FileSystem {
  static final PathName ROOT = PathName.of("/");
  private static final AtomicLong CREATED = new AtomicLong();

  private final long serial;
  private final UnixProcess process;
  private final PathName workingDirectory;
  private final Resources resources = new Resources();

  /** A view with a {@code sibling} counts as the same file system, though its process differs. */
  protected View(UnixProcess process, PathName workingDirectory, @Nullable View sibling) {
    this.serial = sibling == null ? CREATED.incrementAndGet() : sibling.serial;
    this.process = process;
    this.workingDirectory = workingDirectory;
  }

  public static View of(FileSystem fileSystem) {
    if (requireNonNull(fileSystem) instanceof View view) {
      return view;
    }
    throw new ProviderMismatchException(fileSystem + " is not an Inodium file system");
  }

  /** The name in URIs. */
  public abstract String authority();

  public abstract Accounts accounts();

  /** The number that users get for a device of the kernel. */
  public abstract long deviceNumber(long inKernel);

  /** The path as users get it from listings and watch events. */
  public abstract Path present(InodiumPath path);

  /** Whether paths of both can be equal, and renamed into each other. */
  public final boolean isSameFileSystem(View other) {
    return serial == other.serial;
  }

  /** Tells this file system from all others in the JVM but its siblings. */
  public final long serial() {
    return serial;
  }

  public final UnixProcess process() {
    if (!isOpen()) {
      throw new ClosedFileSystemException();
    }
    return process;
  }

  public final UnixProcess processEvenIfClosed() {
    return process;
  }

  /** Whether both show the files of one kernel. */
  public final boolean sharesFilesWith(View other) {
    return process.system().equals(other.process.system());
  }

  public final PathName workingDirectory() {
    return workingDirectory;
  }

  /** What has to be closed with the file system. */
  public final Resources resources() {
    return resources;
  }

  public final InodiumPath path(PathName name) {
    return new InodiumPath(this, name, null);
  }

  /** A path that is written as {@code name}, and that calls reach as {@code inKernel}. */
  public final InodiumPath path(PathName name, PathName inKernel) {
    return new InodiumPath(this, name, inKernel);
  }

  @Override
  public final boolean isOpen() {
    return resources.isOpen();
  }

  @Override
  public final String getSeparator() {
    return "/";
  }

  @Override
  public final Iterable<Path> getRootDirectories() {
    return List.of(path(ROOT));
  }

  @Override
  public final InodiumPath getPath(String first, String... more) {
    String text = requireNonNull(first);
    for (String name : more) {
      if (!name.isEmpty()) {
        text = text.isEmpty() ? name : text + '/' + name;
      }
    }
    return path(parse(text));
  }

  @Override
  public final PathMatcher getPathMatcher(String syntaxAndPattern) {
    int colon = syntaxAndPattern.indexOf(':');
    if (colon <= 0) {
      throw new IllegalArgumentException("expected syntax:pattern, not " + syntaxAndPattern);
    }
    String syntax = syntaxAndPattern.substring(0, colon);
    String text = syntaxAndPattern.substring(colon + 1);
    Pattern pattern =
        switch (syntax.toLowerCase(Locale.ROOT)) {
          case "glob" -> Glob.compile(text);
          case "regex" -> Pattern.compile(text);
          default ->
              throw new UnsupportedOperationException("Syntax '" + syntax + "' not recognized");
        };
    return path -> pattern.matcher(path.toString()).matches();
  }

  private static PathName parse(String text) {
    boolean surrogates = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == 0) {
        throw new InvalidPathException(text, "Nul character not allowed");
      }
      surrogates |= Character.isSurrogate(c);
    }
    if (surrogates && !UTF_8.newEncoder().canEncode(text)) {
      throw new InvalidPathException(
          text.replaceAll("/+", "/").replaceAll("(?<=.)/$", ""),
          "Malformed input or input contains unmappable characters");
    }
    PathName name = PathName.of(text);
    return name.hasTrailingSlash() || text.contains("//") ? withoutSpareSlashes(name) : name;
  }

  static PathName withoutSpareSlashes(PathName name) {
    return name.subpath(0, name.componentCount(), name.isAbsolute());
  }
}
