package dev.inodium.nio.differential;

import static dev.inodium.nio.differential.Operation.act;
import static dev.inodium.nio.differential.Operation.ask;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessMode;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.DosFileAttributeView;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.nio.file.attribute.UserPrincipal;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Operations on modes, owners, times and extended attributes. */
final class AttributeOperations {
  static final List<Operation> ALL =
      List.of(
          ask(
              "setPermissions",
              (w, d) -> Files.setPosixFilePermissions(w.path(d), d.permissions())),
          act(
              "viewSetPermissions",
              (w, d) -> view(w, d, PosixFileAttributeView.class).setPermissions(d.permissions())),
          ask("getPermissions", (w, d) -> Files.getPosixFilePermissions(w.path(d), d.links())),
          ask(
              "setMode",
              (w, d) ->
                  Files.setAttribute(
                      w.path(d),
                      "unix:mode",
                      d.pick(04755, 02775, 01777, 06644, 0100600),
                      d.links())),
          ask(
              "createWithMode",
              (w, d) ->
                  d.flag()
                      ? Files.createFile(w.path(d), d.initialAttributes())
                      : Files.createDirectory(w.path(d), d.initialAttributes())),
          ask("createTemporary", AttributeOperations::temporary),
          ask("rights", (w, d) -> rights(w.path(d))),
          act(
              "checkAccess",
              (w, d) ->
                  w.fs
                      .provider()
                      .checkAccess(
                          w.path(d), d.some(2, AccessMode.values()).toArray(new AccessMode[0]))),
          act(
              "setTimes",
              (w, d) ->
                  view(w, d, BasicFileAttributeView.class).setTimes(d.time(), d.time(), d.time())),
          ask("getOwner", (w, d) -> Files.getOwner(w.path(d), d.links())),
          act(
              "setOwner",
              (w, d) ->
                  view(w, d, FileOwnerAttributeView.class)
                      .setOwner(d.oneIn(8) ? group(w, d) : user(w, d))),
          act("setGroup", (w, d) -> view(w, d, PosixFileAttributeView.class).setGroup(group(w, d))),
          ask(
              "viewName",
              (w, d) ->
                  Optional.ofNullable(
                          Files.getFileAttributeView(
                              w.path(d),
                              d.pick(
                                  BasicFileAttributeView.class,
                                  PosixFileAttributeView.class,
                                  FileOwnerAttributeView.class,
                                  DosFileAttributeView.class,
                                  UserDefinedFileAttributeView.class,
                                  AclFileAttributeView.class)))
                      .map(FileAttributeView::name)),
          ask("readNamed", AttributeOperations::readNamed),
          ask(
              "setNamed",
              (w, d) ->
                  Files.setAttribute(
                      w.path(d),
                      viewPrefix(d)
                          + d.pick(
                              "lastModifiedTime",
                              "lastAccessTime",
                              "creationTime",
                              "hidden",
                              "readonly",
                              "gid",
                              "size",
                              "permissions",
                              "DOSATTRIB"),
                      d.<Object>pick(
                          FileTime.fromMillis(7000),
                          FileTime.fromMillis(8000),
                          true,
                          Layout.USER,
                          EnumSet.allOf(PosixFilePermission.class),
                          "text"),
                      d.links())),
          ask(
              "setDos",
              (w, d) ->
                  Files.setAttribute(
                      w.path(d),
                      "dos:" + d.pick("hidden", "readonly", "system", "archive"),
                      d.flag(),
                      d.links())),
          ask(
              "readDos",
              (w, d) ->
                  Files.readAttributes(w.path(d), "dos:hidden,readonly,system,archive", d.links())),
          ask("writeUser", (w, d) -> user(w, d, d.buffer(), UserDefinedFileAttributeView::write)),
          ask("readUser", (w, d) -> user(w, d, d.buffer(), UserDefinedFileAttributeView::read)),
          ask("sizeOfUser", (w, d) -> user(w, d, null, (view, name, none) -> view.size(name))),
          ask(
              "deleteUser",
              (w, d) ->
                  user(
                      w,
                      d,
                      null,
                      (view, name, none) -> {
                        view.delete(name);
                        return new HashSet<>(view.list());
                      })));

  private interface UserCall {
    Object make(UserDefinedFileAttributeView view, String name, ByteBuffer buffer)
        throws IOException;
  }

  private AttributeOperations() {}

  private static <V extends FileAttributeView> V view(World world, Dice dice, Class<V> type) {
    return Files.getFileAttributeView(world.path(dice), type, dice.links());
  }

  private static Object user(World world, Dice dice, ByteBuffer buffer, UserCall call)
      throws IOException {
    Path path = dice.oneIn(2) ? world.path(dice.pick("a", "b")) : world.path(dice);
    UserDefinedFileAttributeView view =
        Files.getFileAttributeView(path, UserDefinedFileAttributeView.class, dice.links());
    return Arrays.asList(
        call.make(
            view, dice.pick("k", "k", "k", "k", "é", "", "DOSATTRIB", "n".repeat(256)), buffer),
        buffer);
  }

  /** Without root, the namespace has only one id, and the kernel refuses others differently. */
  static UserPrincipal user(World world, Dice dice) throws IOException {
    return world
        .fs
        .getUserPrincipalLookupService()
        .lookupPrincipalByName(
            world.layout.privileged()
                ? dice.pick("1000", "1000", "root", "no such user")
                : dice.pick("1000", "no such user"));
  }

  static GroupPrincipal group(World world, Dice dice) throws IOException {
    return world
        .fs
        .getUserPrincipalLookupService()
        .lookupPrincipalByGroupName(
            world.layout.privileged() ? dice.pick("1000", "2000", "root") : "1000");
  }

  private static Object rights(Path path) {
    return List.of(Files.isReadable(path), Files.isWritable(path), Files.isExecutable(path));
  }

  private static Object temporary(World world, Dice dice) throws IOException {
    Path parent = world.path(dice.pick("", "a"));
    Path made;
    try {
      made =
          dice.flag()
              ? Files.createTempFile(parent, "t", null, dice.initialAttributes())
              : Files.createTempDirectory(parent, "t", dice.initialAttributes());
    } catch (FileSystemException withRandomName) {
      return withRandomName.getClass();
    }

    try {
      return Files.getPosixFilePermissions(made);
    } finally {
      Files.delete(made);
    }
  }

  private static String viewPrefix(Dice dice) {
    return dice.pick(
        "", "basic:", "posix:", "unix:", "unix:", "owner:", "dos:", "user:", "acl:", ":");
  }

  /** Of the numbers that identify an inode, only the types are compared. */
  private static Object readNamed(World world, Dice dice) throws IOException {
    Map<String, Object> values =
        new HashMap<>(
            Files.readAttributes(
                world.path(dice),
                viewPrefix(dice)
                    + dice.pick(
                        "*",
                        "*",
                        "*",
                        "size",
                        "nlink,mode",
                        "owner",
                        "isOther,*",
                        "",
                        "k",
                        "size,,isOther"),
                dice.links()));
    for (String name : List.of("ino", "dev", "fileKey")) {
      values.computeIfPresent(name, (key, value) -> value instanceof Long);
    }
    if (!world.strict) {
      values
          .keySet()
          .removeAll(Set.of("size", "lastAccessTime", "creationTime", "uid", "gid", "rdev"));
    }
    return values;
  }
}
