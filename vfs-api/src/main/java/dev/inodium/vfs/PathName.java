package dev.inodium.vfs;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A path as a call receives it: any bytes but NUL, split into components once. Nothing is
 * normalised, since only the tree can say what {@code ..} means.
 */
public final class PathName {
  /** The most bytes in one component. */
  public static final int NAME_MAX = 255;

  /** The most bytes in a path, counting C's terminator. */
  public static final int PATH_MAX = 4096;

  /** The empty path, for use with AT_EMPTY_PATH. */
  public static final PathName EMPTY = of("");

  private final Bytes[] components;
  private final boolean absolute;
  private final boolean trailingSlash;

  /** The length without spare slashes. */
  private final int tidyLength;

  private final int length;
  private @Nullable Bytes bytes;

  private PathName(
      Bytes[] components,
      boolean absolute,
      boolean trailingSlash,
      int tidyLength,
      @Nullable Bytes bytes) {
    this.components = components;
    this.absolute = absolute;
    this.trailingSlash = trailingSlash;
    this.tidyLength = tidyLength;
    this.length = bytes != null ? bytes.length() : tidyLength + (trailingSlash ? 1 : 0);
    this.bytes = bytes;
  }

  /** The path that the text is in UTF-8. */
  public static PathName of(String path) {
    return of(Bytes.of(path));
  }

  /**
   * The path with these bytes.
   *
   * @throws IllegalArgumentException if one is NUL
   */
  public static PathName of(Bytes path) {
    int length = path.length();
    Bytes[] names = new Bytes[countComponents(path)];
    for (int i = 0, end = 0; i < names.length; i++) {
      int start = end;
      while (path.byteAt(start) == '/') {
        start++;
      }
      end = start;
      while (end < length && path.byteAt(end) != '/') {
        end++;
      }
      names[i] = path.slice(start, end);
    }
    boolean absolute = length > 0 && path.byteAt(0) == '/';
    boolean trailingSlash = names.length > 0 && path.byteAt(length - 1) == '/';
    return new PathName(names, absolute, trailingSlash, tidyLength(names, absolute), path);
  }

  private static int countComponents(Bytes path) {
    int count = 0;
    byte previous = '/';
    for (int i = 0; i < path.length(); i++) {
      byte next = path.byteAt(i);
      if (next == 0) {
        throw new IllegalArgumentException("a path cannot contain a NUL byte");
      }
      count += previous == '/' && next != '/' ? 1 : 0;
      previous = next;
    }
    return count;
  }

  /**
   * The other path if it is absolute, and else the components of both with one slash between each
   * two. Nothing is parsed again.
   */
  public PathName resolve(PathName other) {
    if (other.absolute || length == 0) {
      return other;
    }
    Bytes[] joined = Arrays.copyOf(components, components.length + other.components.length);
    System.arraycopy(other.components, 0, joined, components.length, other.components.length);
    int slash = components.length > 0 && other.components.length > 0 ? 1 : 0;
    return new PathName(
        joined, absolute, other.trailingSlash, tidyLength + slash + other.tidyLength, null);
  }

  /**
   * The path of an entry in this directory.
   *
   * @throws IllegalArgumentException if the name is empty, or has a slash or a NUL in it
   */
  public PathName child(Bytes name) {
    if (!name.isFileName()) {
      throw new IllegalArgumentException(name + " is not a name in a directory");
    }
    Bytes[] joined = Arrays.copyOf(components, components.length + 1);
    joined[components.length] = name;
    return new PathName(
        joined,
        absolute,
        false,
        tidyLength + (components.length == 0 ? 0 : 1) + name.length(),
        null);
  }

  /** The components from {@code from} up to {@code to}, as an absolute or a relative path. */
  public PathName subpath(int from, int to, boolean absolute) {
    Objects.checkFromToIndex(from, to, components.length);
    Bytes[] part = Arrays.copyOfRange(components, from, to);
    return new PathName(part, absolute, false, tidyLength(part, absolute), null);
  }

  private static int tidyLength(Bytes[] components, boolean absolute) {
    int length = (absolute ? 1 : 0) + Math.max(0, components.length - 1);
    for (Bytes component : components) {
      length += component.length();
    }
    return length;
  }

  /** Whether the path begins with a slash. */
  public boolean isAbsolute() {
    return absolute;
  }

  /** Whether a slash follows the last component, which then has to be a directory. */
  public boolean hasTrailingSlash() {
    return trailingSlash;
  }

  /** Whether the path has no bytes at all. */
  public boolean isEmpty() {
    return length == 0;
  }

  /** The number of bytes. */
  public int length() {
    return length;
  }

  /** The number of components, counting {@code .} and {@code ..}. */
  public int componentCount() {
    return components.length;
  }

  /** The component at the index. */
  public Bytes component(int index) {
    return components[index];
  }

  /** The bytes, with every slash as it was given. */
  public Bytes bytes() {
    Bytes known = bytes;
    if (known == null) {
      known = Bytes.joinedBySlashes(components, absolute, length);
      bytes = known;
    }
    return known;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PathName that && bytes().equals(that.bytes());
  }

  @Override
  public int hashCode() {
    return bytes().hashCode();
  }

  /** Decoded as UTF-8. */
  @Override
  public String toString() {
    return bytes().text();
  }
}
