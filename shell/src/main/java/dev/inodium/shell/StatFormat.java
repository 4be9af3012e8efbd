package dev.inodium.shell;

import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Timespec;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** stat, as coreutils has it. */
final class StatFormat {
  private static final Pattern DIRECTIVE =
      Pattern.compile("%([-0#]*+)(\\d{0,4})(\\.\\d{1,4})?([HL][dr]|.)");
  private static final String STANDARD =
      """
        Size: %-10s\tBlocks: %-10b IO Block: %-6o %F
      Device: %Hd,%Ld\tInode: %-11i Links: %h
      Access: (%04a/%10.10A)  Uid: (%5u/%8U)   Gid: (%5g/%8G)
      Access: %x
      Modify: %y
      Change: %z
       Birth: %w\
      """;

  private StatFormat() {}

  static void run(CommandRun program) {
    program.each(
        "cannot statx",
        path -> {
          Stat stat = program.stat(path, program.has('L'));
          String target = FileLookup.isLink(stat) ? program.readlink(path) : "";
          if (!program.has('c')) {
            program.print("  File: " + path + (target.isEmpty() ? "" : " -> " + target) + "\n");
          }
          String format =
              program
                  .value('c')
                  .orElse(
                      stat.type().isDevice()
                          ? STANDARD.replace("%h", "%-5h Device type: %Hr,%Lr")
                          : STANDARD);
          program.print(
              DIRECTIVE
                      .matcher(format)
                      .replaceAll(
                          found -> {
                            String letter = found.group(4);
                            Object value = field(program, letter, path, target, stat);
                            String conversion =
                                value instanceof Bytes
                                    ? Objects.requireNonNullElse(found.group(3), "") + "s"
                                    : letter.equals("a")
                                        ? "lo"
                                        : letter.matches("[fDtT]") ? "lx" : "ld";
                            return Matcher.quoteReplacement(
                                ByteStrings.of(
                                    program.libc.asprintf(
                                        "%" + found.group(1) + found.group(2) + conversion,
                                        value)));
                          })
                  + "\n");
        });
  }

  private static Object field(
      CommandRun program, String letter, String path, String target, Stat stat) {
    return switch (letter) {
      case "a" -> stat.mode().bits();
      case "b" -> stat.blocks();
      case "B" -> 512;
      case "d", "D" -> stat.dev();
      case "Hd" -> (stat.dev() >> 8) & 0xfff;
      case "Ld" -> (stat.dev() & 0xff) | ((stat.dev() >> 12) & ~0xffL);
      case "f" -> stat.type().bits() | stat.mode().bits();
      case "g" -> Integer.toUnsignedLong(stat.gid());
      case "h" -> stat.nlink();
      case "i" -> stat.ino();
      case "o" -> stat.blksize();
      case "s" -> stat.size();
      case "t", "Hr" -> stat.rdev().major();
      case "T", "Lr" -> stat.rdev().minor();
      case "u" -> Integer.toUnsignedLong(stat.uid());
      case "W", "X", "Y", "Z" -> time(letter, stat).sec();
      default ->
          ByteStrings.toBytes(
              switch (letter) {
                case "%" -> "%";
                case "A" -> FileLookup.modeText(stat);
                case "F" -> kind(stat);
                case "G" -> program.groupName(stat.gid()).orElse("UNKNOWN");
                case "U" -> program.userName(stat.uid()).orElse("UNKNOWN");
                case "n" -> path;
                case "N" ->
                    CommandRun.quoted(path)
                        + (target.isEmpty() ? "" : " -> " + CommandRun.quoted(target));
                case "w", "x", "y", "z" ->
                    FileLookup.timeText(time(letter, stat), "uuuu-MM-dd HH:mm:ss.SSSSSSSSS xx");
                default -> "?";
              });
    };
  }

  private static Timespec time(String letter, Stat stat) {
    return List.of(stat.btime(), stat.atime(), stat.mtime(), stat.ctime())
        .get("wxyz".indexOf(letter.toLowerCase(Locale.ROOT)));
  }

  private static String kind(Stat stat) {
    return switch (stat.type()) {
      case REGULAR -> stat.size() == 0 ? "regular empty file" : "regular file";
      case DIRECTORY -> "directory";
      case SYMLINK -> "symbolic link";
      case FIFO -> "fifo";
      case CHARACTER_DEVICE -> "character special file";
      case BLOCK_DEVICE -> "block special file";
      case SOCKET -> "socket";
    };
  }
}
