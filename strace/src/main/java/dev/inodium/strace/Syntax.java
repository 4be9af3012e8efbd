package dev.inodium.strace;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * How strace writes values. Each method throws {@link Damaged} for text that it would not write.
 */
final class Syntax {
  /** Says what is wrong with a line. */
  static final class Damaged extends RuntimeException {
    private static final long serialVersionUID = 1;

    Damaged(String cause) {
      super(cause, null, false, false);
    }
  }

  /**
   * The arguments of a call, without comments and the paths that {@code -y} adds.
   *
   * @param end the index after the closing parenthesis
   */
  record Arguments(List<String> list, int end) {}

  private Syntax() {}

  /** Reads from just after the opening parenthesis. */
  static Arguments arguments(String text, int from) {
    List<String> list = new ArrayList<>();
    StringBuilder argument = new StringBuilder();
    int depth = 0;
    for (int at = from; at < text.length(); ) {
      char next = text.charAt(at);
      int end = at + 1;
      if (next == '"') {
        end = endOfString(text, at);
        argument.append(text, at, end);
      } else if (text.startsWith("/*", at) && text.indexOf("*/", at) > 0) {
        end = text.indexOf("*/", at) + 2;
      } else if (next == '<'
          && Character.isLetterOrDigit(text.charAt(at - 1))
          && !text.startsWith("<<", at)) {
        end = endOfAnnotation(text, at);
      } else if (depth == 0 && (next == ',' || next == ')')) {
        list.add(argument.toString().strip());
        argument.setLength(0);
        if (next == ')') {
          return new Arguments(list, end);
        }
      } else {
        depth += "([{".indexOf(next) >= 0 ? 1 : ")]}".indexOf(next) >= 0 ? -1 : 0;
        argument.append(next);
      }
      at = end;
    }
    throw new Damaged("the call's parentheses are not closed");
  }

  private static int endOfString(String text, int quote) {
    for (int at = quote + 1; at < text.length(); at += text.charAt(at) == '\\' ? 2 : 1) {
      if (text.charAt(at) == '"') {
        return at + 1;
      }
    }
    throw new Damaged("a string is not closed");
  }

  /** As in {@code 3</dev/null<char 1:3>>(deleted)} and {@code 4<UNIX:[7->8]>}. */
  private static int endOfAnnotation(String text, int open) {
    boolean isPath = text.startsWith("</", open) || text.startsWith("<\\x", open);
    int depth = 0;
    for (int at = open; at < text.length(); at++) {
      char next = text.charAt(at);
      depth += next == '<' ? 1 : (next == '>' && (isPath || text.charAt(at - 1) != '-')) ? -1 : 0;
      if (depth == 0) {
        return at + 1 + (text.startsWith("(deleted)", at + 1) ? "(deleted)".length() : 0);
      }
    }
    throw new Damaged("the path after a descriptor is not closed");
  }

  static long number(String text) {
    try {
      return text.startsWith("0x")
          ? Long.parseUnsignedLong(text.substring(2), 16)
          : text.startsWith("0")
              ? Long.parseLong(text, 8)
              : text.startsWith("-") ? Long.parseLong(text) : Long.parseUnsignedLong(text);
    } catch (NumberFormatException e) {
      throw new Damaged("expected a number, and found " + quoted(text));
    }
  }

  /** What there is of a string that may have been cut short. */
  static Bytes string(String text) {
    if (!text.startsWith("\"")) {
      throw new Damaged("expected a string, and found " + quoted(text));
    }
    return unescape(text.substring(1, endOfString(text, 0) - 1));
  }

  static Bytes unescape(String text) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int at = 0; at < text.length(); ) {
      char next = text.charAt(at++);
      if (next != '\\' || at == text.length()) {
        bytes.write(next);
        continue;
      }
      int named = "tnvfr".indexOf(text.charAt(at));
      int radix = text.charAt(at) == 'x' ? 16 : 8;
      int start = radix == 16 ? at + 1 : at;
      int end = start;
      while (end < Math.min(text.length(), at + 3)
          && Character.digit(text.charAt(end), radix) >= 0) {
        end++;
      }
      bytes.write(
          end > start
              ? Integer.parseInt(text, start, end, radix)
              : named >= 0 ? '\t' + named : text.charAt(at));
      at = Math.max(end, at + 1);
    }
    return Bytes.copyOf(bytes.toByteArray());
  }

  static Optional<String> field(String text, String name) {
    for (int at = text.indexOf(name + "="); at >= 0; at = text.indexOf(name + "=", at + 1)) {
      if (at == 0 || " {".indexOf(text.charAt(at - 1)) >= 0) {
        return Optional.of(text.substring(at + name.length() + 1).split("[,}]", 2)[0]);
      }
    }
    return Optional.empty();
  }

  /** The buffers of an iovec, as far as they are known without a gap. */
  static Bytes gathered(String vector) {
    Bytes known = Bytes.EMPTY;
    for (int at = vector.indexOf("iov_base=\""); at >= 0; ) {
      int start = at + "iov_base=".length();
      int end = endOfString(vector, start);
      known = known.concat(string(vector.substring(start, end)));
      at = vector.startsWith("...", end) ? -1 : vector.indexOf("iov_base=\"", end);
    }
    return known;
  }

  /** As in {@code S_IFREG|S_ISUID|0755}. */
  static int mode(String text) {
    int bits = 0;
    for (String part : text.split("\\|", -1)) {
      bits |=
          switch (part) {
            case "S_IFREG" -> FileType.REGULAR.bits();
            case "S_IFDIR" -> FileType.DIRECTORY.bits();
            case "S_IFLNK" -> FileType.SYMLINK.bits();
            case "S_IFIFO" -> FileType.FIFO.bits();
            case "S_IFCHR" -> FileType.CHARACTER_DEVICE.bits();
            case "S_IFBLK" -> FileType.BLOCK_DEVICE.bits();
            case "S_IFSOCK" -> FileType.SOCKET.bits();
            case "S_ISUID" -> 04000;
            case "S_ISGID" -> 02000;
            case "S_ISVTX" -> 01000;
            default -> (int) number(part);
          };
    }
    return bits;
  }

  static String quoted(String text) {
    return text.isEmpty()
        ? "nothing"
        : "'" + (text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
  }
}
