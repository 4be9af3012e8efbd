package dev.inodium.generator.script;

import static dev.inodium.vfs.AtFlags.AT_EACCESS;
import static dev.inodium.vfs.Timespec.UTIME_NOW;
import static dev.inodium.vfs.Timespec.UTIME_OMIT;
import static dev.inodium.vfs.XattrFlags.XATTR_CREATE;
import static dev.inodium.vfs.XattrFlags.XATTR_REPLACE;

import dev.inodium.vfs.Access;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.XattrFlags;
import dev.inodium.vfs.notation.Call;
import java.util.List;
import java.util.stream.Stream;

/** Generates calls on modes, owners, ids, times, extended attributes and exec. */
final class StatusCallGenerator {
  static final WeightedCalls CHANGE =
      new WeightedCalls()
          .add(5, t -> Call.of("chmod", t.existing(), t.mode()))
          .add(2, t -> Call.of("fchmod", t.fd(), t.mode()))
          .add(1, t -> TreeCallGenerator.at("fchmodat", t.at(t::existing), t.mode()))
          .add(4, t -> Call.of(t.random.oneOf("chown", "lchown"), t.existing(), t.uid(), t.gid()))
          .add(2, t -> Call.of("fchown", t.fd(), t.uid(), t.gid()))
          .add(
              1,
              t -> {
                AtFlags flags = t.lookupFlags();
                return TreeCallGenerator.at("fchownat", t.at(flags), t.uid(), t.gid(), flags);
              })
          .add(1, t -> Call.of("umask", Mode.of(t.random.oneOf(0, 0, 022, 027, 077, 0777, 07002))));

  static final WeightedCalls SET_TIMES =
      new WeightedCalls()
          .add(
              2,
              t -> {
                AtFlags flags = t.lookupFlags();
                return TreeCallGenerator.at("utimensat", t.at(flags), times(t), flags);
              })
          .add(1, t -> Call.of("futimens", t.fd(), times(t)));

  static final WeightedCalls IDS =
      new WeightedCalls()
          .add(1, t -> Call.of("setuid", t.uid()))
          .add(1, t -> Call.of("setgid", t.gid()))
          .add(3, t -> Call.of("setresuid", t.uid(), t.uid(), t.uid()))
          .add(2, t -> Call.of("setresgid", t.gid(), t.gid(), t.gid()))
          .add(
              1,
              t ->
                  Call.of(
                      "setgroups",
                      t.privileged
                          ? t.random.<List<Integer>>oneOf(
                              List.of(),
                              List.of(200, 100),
                              List.of(101),
                              List.of(200, 200),
                              List.of(-1))
                          : List.of()))
          .add(3, t -> Call.of(t.random.oneOf("getresuid", "getresgid", "getgroups")));

  static final WeightedCalls ACCESS =
      new WeightedCalls()
          .add(1, t -> Call.of("access", t.existing(), rights(t)))
          .add(
              1,
              t -> {
                AtFlags flags = t.random.maybe(t.lookupFlags(), AT_EACCESS, 50);
                return TreeCallGenerator.at("faccessat", t.at(flags), rights(t), flags);
              });

  static final WeightedCalls XATTR =
      new WeightedCalls()
          .add(
              6,
              t ->
                  onFile(
                      t,
                      "setxattr",
                      xattrName(t),
                      t.data(),
                      t.random.percent(3)
                          ? new XattrFlags(t.random.oneOf(3, 4))
                          : t.random.oneOf(
                              XattrFlags.NONE, XattrFlags.NONE, XATTR_CREATE, XATTR_REPLACE)))
          .add(3, t -> onFile(t, "getxattr", xattrName(t)))
          .add(2, t -> onFile(t, "listxattr"))
          .add(2, t -> onFile(t, "removexattr", xattrName(t)));

  static final WeightedCalls USERS =
      new WeightedCalls()
          .add(6, CHANGE)
          .add(2, IDS)
          .add(2, ACCESS)
          .add(1, SET_TIMES)
          .add(11, TreeCallGenerator.NAMES)
          .add(3, FileCallGenerator.TRANSFER);

  static final WeightedCalls TIMES =
      new WeightedCalls()
          .add(3, SET_TIMES)
          .add(2, CHANGE)
          .add(1, ACCESS)
          .add(1, XATTR)
          .add(7, TreeCallGenerator.NAMES)
          .add(5, FileCallGenerator.TRANSFER);

  static final WeightedCalls XATTRS =
      new WeightedCalls().add(12, XATTR).add(2, CHANGE).add(4, TreeCallGenerator.NAMES);

  static final WeightedCalls EXEC =
      new WeightedCalls()
          .addSeveral(
              5,
              t ->
                  List.of(
                      Call.of("execve", t.existing(FileType.REGULAR)),
                      Call.of("getresuid"),
                      Call.of("getresgid")))
          .add(
              2,
              t ->
                  Call.of(
                      "mknod",
                      t.fresh(),
                      Mode.of(t.random.oneOf(0755, 04755, 02755, 06777, 02745)),
                      0,
                      0))
          .add(
              2,
              t ->
                  Call.of(
                      "chmod",
                      t.existing(FileType.REGULAR),
                      Mode.of(t.random.oneOf(04755, 02711, 06777, 0644))))
          .add(3, CHANGE)
          .add(1, IDS)
          .add(1, ACCESS)
          .add(3, TreeCallGenerator.OPEN)
          .add(5, FileCallGenerator.DESCRIPTORS);

  private StatusCallGenerator() {}

  private static Access rights(ArgumentPicker t) {
    return new Access(t.random.percent(2) ? 8 : t.random.below(8));
  }

  private static Times times(ArgumentPicker t) {
    return t.random.percent(20) ? Times.NOW : new Times(time(t), time(t));
  }

  private static Timespec time(ArgumentPicker t) {
    if (t.random.percent(45)) {
      return t.random.oneOf(UTIME_NOW, UTIME_OMIT);
    }
    long seconds =
        t.random.percent(15)
            ? t.random.oneOf(-1L, 1L << 33, 1L << 60, Long.MAX_VALUE, Long.MIN_VALUE)
            : t.random.below(1000);
    return new Timespec(
        seconds,
        t.random.percent(5)
            ? t.random.oneOf(-1, 1_000_000_000)
            : t.random.oneOf(0, 5, 999_999_999));
  }

  private static Bytes xattrName(ArgumentPicker t) {
    return Bytes.of(
        t.random.percent(85)
            ? t.random.oneOf("user.x", "user.x", "user.y")
            : t.random.oneOf(
                t.privileged ? "trusted.x" : "user.z",
                "user.",
                "user",
                "other.x",
                "",
                "user." + "n".repeat(250),
                "user." + "n".repeat(251)));
  }

  /** By path, or with an {@code f} before the name by descriptor. */
  private static Call onFile(ArgumentPicker t, String name, Object... rest) {
    boolean byPath = t.random.percent(70);
    return Call.of(
        byPath ? name : "f" + name,
        Stream.concat(Stream.of(byPath ? t.existing() : t.fd()), Stream.of(rest)).toArray());
  }
}
