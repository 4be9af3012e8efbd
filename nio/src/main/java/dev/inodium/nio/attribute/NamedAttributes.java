package dev.inodium.nio.attribute;

import static java.util.Objects.requireNonNull;

import dev.inodium.nio.path.InodiumPath;
import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.Mode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.DosFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.UserPrincipal;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** Attributes by names such as {@code unix:nlink}. */
public final class NamedAttributes {
  /** The names of the views. */
  public static final Set<String> VIEWS = Set.of("basic", "posix", "unix", "owner", "dos", "user");

  private static final Map<String, Function<BasicFileAttributes, Object>> BASIC =
      Map.of(
          "size",
          BasicFileAttributes::size,
          "creationTime",
          BasicFileAttributes::creationTime,
          "lastAccessTime",
          BasicFileAttributes::lastAccessTime,
          "lastModifiedTime",
          BasicFileAttributes::lastModifiedTime,
          "fileKey",
          BasicFileAttributes::fileKey,
          "isDirectory",
          BasicFileAttributes::isDirectory,
          "isRegularFile",
          BasicFileAttributes::isRegularFile,
          "isSymbolicLink",
          BasicFileAttributes::isSymbolicLink,
          "isOther",
          BasicFileAttributes::isOther);
  private static final Map<String, Function<PosixStatus, Object>> OWNER =
      Map.of("owner", PosixStatus::owner);
  private static final Map<String, Function<PosixStatus, Object>> POSIX =
      extend(
          BASIC,
          Map.of(
              "owner",
              PosixStatus::owner,
              "group",
              PosixStatus::group,
              "permissions",
              PosixStatus::permissions));
  private static final Map<String, Function<PosixStatus, Object>> UNIX =
      extend(
          POSIX,
          Map.of(
              "mode",
              file -> file.stat.type().bits() | file.stat.mode().bits(),
              "ino",
              file -> file.stat.ino(),
              "dev",
              PosixStatus::device,
              "rdev",
              file -> encode(file.stat.rdev()),
              "nlink",
              file -> file.stat.nlink(),
              "uid",
              file -> file.stat.uid(),
              "gid",
              file -> file.stat.gid(),
              "ctime",
              file -> file.shown(file.stat.ctime())));
  private static final Map<String, Function<DosFileAttributes, Object>> DOS =
      extend(
          BASIC,
          Map.of(
              "readonly",
              DosFileAttributes::isReadOnly,
              "hidden",
              DosFileAttributes::isHidden,
              "system",
              DosFileAttributes::isSystem,
              "archive",
              DosFileAttributes::isArchive));

  private interface Source<A> {
    A read() throws IOException;
  }

  private final InodiumPath path;
  private final boolean follow;
  private final String view;
  private final String names;

  /** The text is {@code view:names}, or names in the basic view. */
  public NamedAttributes(InodiumPath path, String text, boolean follow) {
    int colon = text.indexOf(':');
    if (colon == 0) {
      throw new IllegalArgumentException(text);
    }
    this.path = path;
    this.follow = follow;
    view = colon < 0 ? "basic" : text.substring(0, colon);
    names = text.substring(colon + 1);
    if (!VIEWS.contains(view)) {
      throw new UnsupportedOperationException("View '" + view + "' not available");
    }
  }

  public Map<String, Object> read() throws IOException {
    return switch (view) {
      case "basic" -> pick(BASIC, new BasicView(path, follow)::readAttributes);
      case "owner" -> pick(OWNER, posix()::readAttributes);
      case "posix" -> pick(POSIX, posix()::readAttributes);
      case "unix" -> pick(UNIX, posix()::readAttributes);
      case "dos" -> pick(DOS, dos()::readAttributes);
      default -> readUserDefined();
    };
  }

  public void set(Object value) throws IOException {
    switch (view.equals("user") ? view : view + ':' + names) {
      case "user" ->
          new UserView(path, follow)
              .write(
                  names,
                  value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : (ByteBuffer) value);
      case "owner:owner", "posix:owner", "unix:owner" -> posix().setOwner((UserPrincipal) value);
      case "posix:group", "unix:group" -> posix().setGroup((GroupPrincipal) value);
      case "posix:permissions", "unix:permissions" -> posix().setMode(Modes.of((Set<?>) value));
      case "unix:mode" -> posix().setMode(Mode.of((Integer) value));
      case "unix:uid" -> posix().setIds((Integer) value, Ids.UNCHANGED);
      case "unix:gid" -> posix().setIds(Ids.UNCHANGED, (Integer) value);
      case "dos:readonly" -> dos().setReadOnly((Boolean) value);
      case "dos:hidden" -> dos().setHidden((Boolean) value);
      case "dos:system" -> dos().setSystem((Boolean) value);
      case "dos:archive" -> dos().setArchive((Boolean) value);
      default -> setTime(value);
    }
  }

  private void setTime(Object value) throws IOException {
    switch (view.equals("owner") ? "" : names) {
      case "lastModifiedTime" -> posix().setTimes((FileTime) value, null, null);
      case "lastAccessTime" -> posix().setTimes(null, (FileTime) value, null);
      case "creationTime" -> posix().setTimes(null, null, (FileTime) value);
      default -> throw new IllegalArgumentException("'" + view + ':' + names + "' not recognized");
    }
  }

  private PosixView posix() {
    return new PosixView(path, follow, view);
  }

  private DosView dos() {
    return new DosView(path, follow);
  }

  private List<String> requested() {
    return List.of(names.split(",", 0));
  }

  private <A> Map<String, Object> pick(Map<String, Function<A, Object>> known, Source<A> source)
      throws IOException {
    List<String> requested = requested();
    for (String name : requested) {
      if (!name.equals("*") && !known.containsKey(name)) {
        throw new IllegalArgumentException("'" + name + "' not recognized");
      }
    }
    A attributes = source.read();
    Map<String, Object> values = new HashMap<>();
    for (String name : requested.contains("*") ? known.keySet() : requested) {
      values.put(name, requireNonNull(known.get(name)).apply(attributes));
    }
    return view.equals("owner") ? values : Collections.unmodifiableMap(values);
  }

  private Map<String, Object> readUserDefined() throws IOException {
    UserView user = new UserView(path, follow);
    List<String> requested = requested();
    int star = requested.indexOf("*");
    if ((star < 0 ? requested : requested.subList(0, star)).contains("")) {
      throw new IllegalArgumentException("an attribute's name cannot be empty");
    }
    Map<String, Object> values = new HashMap<>();
    for (String name : star < 0 ? requested : user.list()) {
      values.put(name, user.get(name).toByteArray());
    }
    return values;
  }

  /** Sorted, so that the calls made for {@code *} come in the same order in every run. */
  private static <B, A extends B> Map<String, Function<A, Object>> extend(
      Map<String, Function<B, Object>> base, Map<String, Function<A, Object>> more) {
    Map<String, Function<A, Object>> all = new TreeMap<>(more);
    base.forEach((name, getter) -> all.put(name, getter::apply));
    return all;
  }

  /** See makedev(3). */
  private static long encode(DeviceNumber device) {
    long major = device.major();
    long minor = device.minor();
    return (minor & 0xff)
        | ((major & 0xfff) << 8)
        | ((minor & ~0xffL) << 12)
        | ((major & ~0xfffL) << 32);
  }
}
