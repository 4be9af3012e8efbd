package dev.inodium.shell;

import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A command of the shell.
 *
 * @param usage its name and arguments, for help
 * @param options its option letters as getopt takes them
 * @param failureStatus its exit status when something fails
 * @param body its code, or null if it changes the shell's own process and so is part of {@link
 *     Interpreter}
 */
record Command(String usage, String options, int failureStatus, CommandRun.@Nullable Body body) {
  /** For a command that reads its arguments itself. */
  static final String OWN_OPTIONS = "*";

  static final SortedMap<String, Command> ALL =
      index(
          new Command("cat [FILE]...", "u", 1, FilterCommands::cat),
          new Command("cd [-P] [DIR | -]", "LP", 2, null),
          new Command("chmod [-R] MODE FILE...", "R", 1, AttributeCommands::chmod),
          new Command("chown [-hR] [USER][:GROUP] FILE...", "hR", 1, AttributeCommands::chown),
          new Command("cp [-afnpPrRT] SOURCE... DEST", "afnpPrRT", 1, CopyCommands::cp),
          new Command("echo [-neE] [WORD]...", OWN_OPTIONS, 1, FilterCommands::echo),
          new Command("exec REDIRECTION...", "", 2, null),
          new Command("exit [STATUS]", "", 2, null),
          new Command("false", OWN_OPTIONS, 1, program -> program.status = 1),
          new Command(
              "find [-L] [PATH]... [-name -path -type -empty -links -inum -perm -user -maxdepth"
                  + " -mindepth -depth -print -delete -prune ! -o ( )]...",
              OWN_OPTIONS,
              1,
              Find::run),
          new Command(
              "head [-c [-]BYTES | -n [-]LINES] [FILE]...", "c:n:", 1, FilterCommands::head),
          new Command("id [-gnu]", "gnu", 1, AttributeCommands::id),
          new Command("ln [-fnsT] TARGET... [NAME]", "fnsT", 1, NameCommands::ln),
          new Command("ls [-1aAdFilLnrRSt] [FILE]...", "1aAdFilLnrRSt", 2, Ls::run),
          new Command("mkdir [-p] [-m MODE] DIR...", "pm:", 1, NameCommands::mkdir),
          new Command("mkfifo FILE...", "", 1, NameCommands::mkfifo),
          new Command("mv [-fnT] SOURCE... DEST", "fnT", 1, CopyCommands::mv),
          new Command("pwd [-P]", "LP", 2, null),
          new Command("readlink FILE...", "", 1, NameCommands::readlink),
          new Command("rm [-dfrR] FILE...", "dfrR", 1, NameCommands::rm),
          new Command("rmdir [-p] DIR...", "p", 1, NameCommands::rmdir),
          new Command("stat [-L] [-c FORMAT] FILE...", "Lc:", 1, StatFormat::run),
          new Command("su [-] [USER] [-c COMMAND]", "lc:", 1, null),
          new Command(
              "tail [-c [+]BYTES | -n [+]LINES] [FILE]...", "c:n:", 1, FilterCommands::tail),
          new Command("tee [-a] [FILE]...", "a", 1, FilterCommands::tee),
          new Command(
              "touch [-achm] [-d DATE | -r FILE] FILE...", "achmd:r:", 1, AttributeCommands::touch),
          new Command("tree [-ad] [-L DEPTH] [DIR]...", "adL:", 2, TreeListing::run),
          new Command("true", OWN_OPTIONS, 1, program -> {}),
          new Command("ulimit [-S] [-f | -n] [LIMIT | unlimited]", "Sfn", 2, null),
          new Command("umask [-S] [MODE]", "S", 2, null));

  private static SortedMap<String, Command> index(Command... commands) {
    SortedMap<String, Command> byName = new TreeMap<>();
    Stream.of(commands).forEach(command -> byName.put(command.name(), command));
    return Collections.unmodifiableSortedMap(byName);
  }

  String name() {
    return usage.replaceFirst(" .*", "");
  }

  /** The options that this one cancels, since of them the last one given holds. */
  String rivalsOf(char option) {
    Stream<String> groups =
        switch (name()) {
          case "ls" -> Stream.of("St", "aA");
          case "mv", "ulimit" -> Stream.of("fn");
          case "cd", "pwd" -> Stream.of("LP");
          case "head", "tail" -> Stream.of("cn");
          default -> Stream.empty();
        };
    return groups.filter(group -> group.indexOf(option) >= 0).findFirst().orElse("");
  }
}
