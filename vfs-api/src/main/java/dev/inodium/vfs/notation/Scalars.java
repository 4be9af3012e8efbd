package dev.inodium.vfs.notation;

import static dev.inodium.vfs.Access.F_OK;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.Access;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Flags;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.LockType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.Numbered;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Whence;
import dev.inodium.vfs.XattrFlags;
import dev.inodium.vfs.constant.Constants;
import dev.inodium.vfs.script.ScriptLimits;
import java.util.List;

/** The parameters that are numbers, flags or bytes. */
final class Scalars {
  private static final int LONGEST_UNIT = 64;

  static final Parameter<Integer> FD =
      new Parameter<>("fd", Integer.class, Scalars::int32, String::valueOf);
  static final Parameter<Integer> DIRFD =
      new Parameter<>(
          "dirfd",
          Integer.class,
          Scalars::int32,
          fd -> fd == AT_FDCWD ? "AT_FDCWD" : fd.toString());
  static final Parameter<Integer> ID =
      new Parameter<>(
          "id",
          Integer.class,
          Scalars::int32,
          id -> id == Ids.UNCHANGED ? "-1" : Integer.toUnsignedString(id));
  static final Parameter<Integer> COUNT =
      new Parameter<>(
          "count",
          Integer.class,
          value -> (int) ranged(value, 0, Integer.MAX_VALUE),
          String::valueOf);
  static final Parameter<Long> OFFSET =
      new Parameter<>("offset", Long.class, Scalars::int64, String::valueOf);
  static final Parameter<Long> LENGTH = OFFSET.named("length");
  static final Parameter<Boolean> FD_FLAGS =
      new Parameter<>(
          "flags",
          Boolean.class,
          value -> (int64(value) & 1) != 0,
          set -> set ? "FD_CLOEXEC" : "0");
  static final Parameter<Bytes> DATA =
      new Parameter<>("bytes", Bytes.class, Scalars::bytes, Scalars::shortest);
  static final Parameter<Bytes> XATTR_NAME =
      new Parameter<>("name", Bytes.class, Scalars::cString, Scalars::shortest);
  static final Parameter<PathName> PATH =
      new Parameter<>(
          "path",
          PathName.class,
          value -> PathName.of(cString(value)),
          path -> shortest(path.bytes()));
  static final Parameter<Mode> MODE =
      new Parameter<>("mode", Mode.class, value -> Mode.of(int32(value)), Scalars::printMode);
  static final Parameter<OpenFlags> OPEN_FLAGS = flags(OpenFlags.class, O_RDONLY);
  static final Parameter<OpenFlags> STATUS_FLAGS =
      new Parameter<>(
          "flags",
          OpenFlags.class,
          OPEN_FLAGS.reader(),
          flags ->
              flags.isEmpty()
                  ? "0"
                  : Constants.describe(OpenFlags.class, OpenFlags::bits, flags.bits()));
  // Two constants share a bit, and the call decides which is meant.
  static final Parameter<AtFlags> AT_FLAGS = flags(AtFlags.class, AtFlags.NONE);
  static final Parameter<AtFlags> ACCESS_FLAGS =
      new Parameter<>(
          "flags",
          AtFlags.class,
          AT_FLAGS.reader(),
          flags -> flags.toString().replace("AT_REMOVEDIR", "AT_EACCESS"));
  static final Parameter<Access> RIGHTS = flags(Access.class, F_OK).named("mode");
  static final Parameter<XattrFlags> XATTR_FLAGS = flags(XattrFlags.class, XattrFlags.NONE);
  static final Parameter<MountFlags> MOUNT_FLAGS = flags(MountFlags.class, MountFlags.NONE);
  static final Parameter<Whence> WHENCE = choice("whence", Whence.class);
  static final Parameter<LockType> LOCK_TYPE = choice("type", LockType.class);

  private Scalars() {}

  static <F extends Flags<F>> Parameter<F> flags(Class<F> type, F none) {
    return new Parameter<>("flags", type, value -> none.withBits(int32(value)), Object::toString);
  }

  /** One of an enum's constants. Its INVALID, if it has one, stands for all other numbers. */
  static <E extends Enum<E> & Numbered> Parameter<E> choice(String name, Class<E> type) {
    List<E> constants = List.of(type.getEnumConstants());
    E last = constants.get(constants.size() - 1);
    E invalid = last.name().equals("INVALID") ? last : null;
    Parameter.Reader<E> reader =
        value -> {
          for (E constant : constants) {
            if (constant.number() == int64(value)) {
              return constant;
            }
          }
          if (invalid == null) {
            throw new SyntaxError(value.at(), "unsupported " + name + "; use one of " + constants);
          }
          return invalid;
        };
    return new Parameter<>(
        name,
        type,
        reader,
        constant -> constant.equals(invalid) ? String.valueOf(constant.number()) : constant.name());
  }

  static long int64(Value value) throws SyntaxError {
    if (value instanceof Value.Numeral number) {
      return number.value();
    }
    throw new SyntaxError(value.at(), "expected a number or a constant");
  }

  /** Signed or unsigned, as C converts between them. */
  static int int32(Value value) throws SyntaxError {
    return (int) ranged(value, Integer.MIN_VALUE, 0xffffffffL);
  }

  static long ranged(Value value, long min, long max) throws SyntaxError {
    long number = int64(value);
    if (number < min || number > max) {
      throw new SyntaxError(value.at(), number + " is out of range; use " + min + " to " + max);
    }
    return number;
  }

  private static Bytes bytes(Value value) throws SyntaxError {
    if (value instanceof Value.Text text) {
      return text.bytes();
    }
    throw new SyntaxError(value.at(), "expected a string in double quotes");
  }

  private static Bytes cString(Value value) throws SyntaxError {
    Bytes bytes = bytes(value);
    if (bytes.indexOf((byte) 0) >= 0) {
      throw new SyntaxError(
          value.at(), "a path or name cannot contain \\x00, which would end it in C");
    }
    if (bytes.length() > ScriptLimits.MAX_NAME) {
      throw new SyntaxError(
          value.at(),
          "this path or name passes the limit of "
              + ScriptLimits.MAX_NAME
              + " bytes; "
              + PathName.PATH_MAX
              + " are enough for ENAMETOOLONG");
    }
    return bytes;
  }

  private static String printMode(Mode mode) {
    return FileType.ofMode(mode.bits())
        .map(type -> ConstantNames.of(type) + "|" + Mode.of(mode.bits() & ~type.bits()))
        .orElse(mode.toString());
  }

  /** With a repeat count if the bytes are long and periodic. */
  private static String shortest(Bytes bytes) {
    int length = bytes.length();
    for (int period = 1; length > 24 && period <= Math.min(LONGEST_UNIT, length / 3); period++) {
      if (length % period == 0 && hasPeriod(bytes, period)) {
        return bytes.slice(0, period) + "*" + (length / period);
      }
    }
    return bytes.toString();
  }

  private static boolean hasPeriod(Bytes bytes, int period) {
    for (int i = period; i < bytes.length(); i++) {
      if (bytes.byteAt(i) != bytes.byteAt(i - period)) {
        return false;
      }
    }
    return true;
  }
}
