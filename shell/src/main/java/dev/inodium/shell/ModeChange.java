package dev.inodium.shell;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A mode as chmod(1) takes it: octal, or clauses such as {@code u+x,go=r} and {@code =755}. */
record ModeChange(String text) {
  private static final String OCTAL = "0*[0-7]{1,4}";
  private static final String SYMBOLIC = "(?:[-+=](?:[ugo]|[rwxXst]*+)(?!\\d))";
  private static final Pattern CLAUSE =
      Pattern.compile("[ugoa]*+" + SYMBOLIC + "++|" + SYMBOLIC + "*+[-+=]" + OCTAL);
  private static final Pattern ACTION = Pattern.compile("([-+=])([^-+=]*)");
  private static final int SET_ID = 06000;
  private static final int ALL = 07777;

  /** The new mode, and the bits of it that the change has a say in. */
  record Outcome(int mode, int decided) {}

  static Optional<ModeChange> parse(String text) {
    return text.matches(OCTAL) || Stream.of(text.split(",", -1)).allMatch(CLAUSE.asMatchPredicate())
        ? Optional.of(new ModeChange(text))
        : Optional.empty();
  }

  int apply(int old, boolean directory, int umask) {
    return outcome(old, directory, umask).mode();
  }

  /**
   * As in coreutils, a directory keeps its set-id bits unless they are named, or a number has five
   * digits or an operator.
   */
  Outcome outcome(int old, boolean directory, int umask) {
    int setId = directory ? SET_ID : 0;
    if (text.matches(OCTAL)) {
      int bits = Integer.parseInt(text, 8);
      int kept = text.length() < 5 ? setId & ~bits : 0;
      return new Outcome(bits | (old & kept), ALL & ~kept);
    }
    int mode = old;
    int decided = 0;
    for (String clause : text.split(",", -1)) {
      int who =
          clause
              .chars()
              .takeWhile(Character::isLetter)
              .map(c -> c == 'u' ? 04700 : c == 'g' ? 02070 : c == 'o' ? 01007 : ALL)
              .reduce(0, (a, b) -> a | b);
      for (Matcher action = ACTION.matcher(clause); action.find(); ) {
        boolean octal = action.group(2).matches(OCTAL);
        int bits =
            octal
                ? Integer.parseInt(action.group(2), 8)
                : rights(action.group(2), mode, directory) & (who == 0 ? ~umask : who);
        int replaced =
            !action.group(1).equals("=")
                ? bits
                : octal ? ALL : bits | ((who == 0 ? ALL : who) & ~setId);
        mode = (mode & ~replaced) | (action.group(1).equals("-") ? 0 : bits);
        decided |= replaced;
      }
    }
    return new Outcome(mode, decided);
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
