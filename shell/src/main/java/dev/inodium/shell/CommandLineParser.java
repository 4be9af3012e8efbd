package dev.inodium.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Takes a line of commands apart, as sh does: words with quotes, redirections, pipelines and lists.
 */
final class CommandLineParser {
  /** Stands in a word's pattern for {@code $?}. No word can hold it, since it is no byte. */
  static final char STATUS = '\u0100';

  private static final int MOST_STAGES = 64;
  private static final int LONGEST_LINE = 1 << 20;
  private static final Pattern REDIRECTION = Pattern.compile("(\\d?)(>>|>&|<&|<>|>|<)");

  /** A word before expansion, as a {@link Glob} pattern in which quoted characters are escaped. */
  record Word(String pattern) {}

  record Redirection(int fd, String operator, Word target) {}

  record Simple(List<Word> words, List<Redirection> redirections) {}

  /** A pipeline, and the operator before it: {@code ;}, {@code &&} or {@code ||}. */
  record Pipeline(String after, List<Simple> stages) {}

  private final String line;
  private int at;

  private CommandLineParser(String line) {
    this.line = line;
  }

  static List<Pipeline> parse(String octets) {
    if (octets.indexOf(0) >= 0) {
      throw new LineRefused("a command cannot hold a NUL byte");
    }
    if (octets.length() > LONGEST_LINE) {
      throw new LineRefused("the command passes the limit of " + LONGEST_LINE + " bytes");
    }
    return new CommandLineParser(octets).list();
  }

  private List<Pipeline> list() {
    List<Pipeline> list = new ArrayList<>();
    String after = ";";
    while (!atEnd() || !after.equals(";")) {
      List<Simple> stages = new ArrayList<>(List.of(simple()));
      while (!line.startsWith("||", at) && take("|")) {
        stages.add(simple());
      }
      if (stages.size() > MOST_STAGES) {
        throw new LineRefused("a pipeline has at most " + MOST_STAGES + " commands");
      }
      list.add(new Pipeline(after, stages));
      after = take("&&") ? "&&" : take("||") ? "||" : ";";
      if (after.equals(";") && !atEnd() && !take(";")) {
        throw new LineRefused(
            line.charAt(at) == '&'
                ? "this shell has no background jobs; fork() makes a second process"
                : "unexpected " + line.charAt(at) + "; quote it to mean the character itself");
      }
    }
    return list;
  }

  private boolean atEnd() {
    while (at < line.length() && (line.charAt(at) == ' ' || line.charAt(at) == '\t')) {
      at++;
    }
    return at == line.length() || line.charAt(at) == '#';
  }

  private boolean take(String operator) {
    boolean found = line.startsWith(operator, at);
    at += found ? operator.length() : 0;
    return found;
  }

  private boolean atWord() {
    return at < line.length() && " \t;|&<>()".indexOf(line.charAt(at)) < 0;
  }

  private Simple simple() {
    List<Word> words = new ArrayList<>();
    List<Redirection> redirections = new ArrayList<>();
    Matcher redirection = REDIRECTION.matcher(line);
    while (!atEnd()) {
      if (redirection.region(at, line.length()).lookingAt()) {
        String operator = redirection.group(2);
        at = redirection.end();
        if (atEnd() || !atWord()) {
          throw new LineRefused(
              line.startsWith("<<", at - 1)
                  ? "this shell has no here-documents; use echo and a pipe"
                  : "a file name is missing after " + operator);
        }
        int fd =
            !redirection.group(1).isEmpty()
                ? Integer.parseInt(redirection.group(1))
                : operator.startsWith("<") ? 0 : 1;
        Word target = word();
        if (operator.endsWith("&") && !target.pattern().matches("[0-9-]")) {
          throw new LineRefused(operator + " takes a descriptor from 0 to 9, or - to close");
        }
        redirections.add(new Redirection(fd, operator, target));
      } else if (atWord()) {
        words.add(word());
      } else {
        break;
      }
    }
    if (words.isEmpty() && redirections.isEmpty()) {
      throw new LineRefused(
          "a command is missing "
              + (atEnd() ? "at the end of the line" : "before " + line.charAt(at)));
    }
    return new Simple(words, redirections);
  }

  private Word word() {
    StringBuilder pattern = new StringBuilder();
    char quote = 0;
    while (quote != 0 || atWord()) {
      if (at == line.length()) {
        throw new LineRefused("the quote " + quote + " is not closed");
      }
      char c = line.charAt(at++);
      if (quote == 0 ? c == '\'' || c == '"' : c == quote) {
        quote = quote == 0 ? c : 0;
      } else if (quote == '\'') {
        pattern.append(Glob.escape(c));
      } else if (c == '\\'
          && at < line.length()
          && (quote == 0 || "$`\"\\".indexOf(line.charAt(at)) >= 0)) {
        pattern.append(Glob.escape(line.charAt(at++)));
      } else if (c == '$' && take("?")) {
        pattern.append(STATUS);
      } else if (c == '`'
          || (c == '$'
              && at < line.length()
              && String.valueOf(line.charAt(at)).matches("[\\w{($@*#!-]"))) {
        throw new LineRefused(
            "this shell has no variables or substitutions but $?; put the text in single quotes to"
                + " mean it as it is");
      } else {
        pattern.append(quote == 0 && c != '\\' ? String.valueOf(c) : Glob.escape(c));
      }
    }
    return new Word(pattern.toString());
  }
}
