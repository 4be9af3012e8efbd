package dev.inodium.cli.shell;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A mode as chmod(1) takes it: octal, or clauses such as {@code u+x,go=r}. */
record ModeChange(String text) {
  private static final Pattern CLAUSE =
      Pattern.compile("([ugoa]*+)((?:[-+=](?:[ugo]|[rwxXst]*+))++)");
  private static final Pattern ACTION = Pattern.compile("([-+=])([^-+=]*)");
  private static final int SET_ID = 06000;

  static Optional<ModeChange> parse(String text) {
    return text.matches("0*[0-7]{1,4}")
            || Stream.of(text.split(",", -1)).allMatch(CLAUSE.asMatchPredicate())
        ? Optional.of(new ModeChange(text))
        : Optional.empty();
  }

  /**
   * As in coreutils, a directory keeps its set-id bits unless they are named, or five digits are
   * given.
   */
  int apply(int old, boolean directory, int umask) {
    int kept = directory ? SET_ID : 0;
    if (text.matches("\\d+")) {
      return Integer.parseInt(text, 8) | (text.length() < 5 ? old & kept : 0);
    }
    int mode = old;
    for (Matcher clause = CLAUSE.matcher(text); clause.find(); ) {
      int who =
          clause
              .group(1)
              .chars()
              .map(c -> c == 'u' ? 04700 : c == 'g' ? 02070 : c == 'o' ? 01007 : 07777)
              .reduce(0, (a, b) -> a | b);
      for (Matcher action = ACTION.matcher(clause.group(2)); action.find(); ) {
        int bits = rights(action.group(2), mode, directory) & (who == 0 ? ~umask : who);
        mode =
            switch (action.group(1)) {
              case "+" -> mode | bits;
              case "-" -> mode & ~bits;
              default -> (mode & ((who == 0 ? 0 : ~who) | kept)) | bits;
            };
      }
    }
    return mode;
  }

  private static int rights(String letters, int mode, boolean directory) {
    return letters
        .chars()
        .map(
            c ->
                switch (c) {
                  case 'r' -> 0444;
                  case 'w' -> 0222;
                  case 'x' -> 0111;
                  case 's' -> SET_ID;
                  case 't' -> 01000;
                  case 'X' -> directory || (mode & 0111) != 0 ? 0111 : 0;
                  default -> ((mode >> (3 * "ogu".indexOf(c))) & 7) * 0111;
                })
        .reduce(0, (a, b) -> a | b);
  }
}
