package dev.inodium.cli;

import dev.inodium.conformance.example.Examples;
import dev.inodium.shell.text.Words;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.script.Suggestions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code inodium example}. */
@Command(
    name = "example",
    description =
        "Show the smallest script that makes a call give an error, with its results and the rule."
            + " Without an error, show the call succeeding and list its errors.",
    footer = {
      "",
      "Examples:",
      "  inodium example rename EBUSY",
      "  inodium example open EISDIR --all",
      "  inodium example rmdir --all | inodium explain - -o page.html"
    })
final class ExampleCommand implements Callable<Integer> {
  private static final Map<String, String> SYNONYMS =
      Map.of("EWOULDBLOCK", "EAGAIN", "EDEADLOCK", "EDEADLK", "ENOTSUP", "EOPNOTSUPP");

  private final Streams streams;

  @Parameters(
      index = "0",
      paramLabel = "CALL",
      description = "A call such as rename, fcntl, or one of its commands such as F_SETLK.")
  private String name = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "ERRNO",
      description = "An error such as EBUSY.")
  private @Nullable String error;

  @Option(
      names = "--all",
      description =
          "Show a script for each rule that gives the error, or if none is named, any error.")
  private boolean all;

  ExampleCommand(Streams streams) {
    this.streams = streams;
  }

  private record Shown(String title, String script) {}

  @Override
  public Integer call() throws BadInput {
    Examples examples = Examples.load();
    List<String> calls = calls();
    List<Errno> possible =
        calls.stream()
            .flatMap(call -> examples.errorsOf(call).stream())
            .distinct()
            .sorted(Comparator.comparing(Errno::name))
            .toList();
    String list =
        possible.isEmpty()
            ? "In a script, " + name + " cannot fail."
            : "In a script, "
                + name
                + " can give "
                + possible.stream().map(Errno::name).collect(Collectors.joining(", "))
                + ".";
    if (error == null && (!all || possible.isEmpty())) {
      streams.print("# " + list);
      streams.out().print(examples.succeeding(calls.get(0)));
      return Main.OK;
    }
    List<Shown> found = new ArrayList<>();
    for (Errno errno : error == null ? possible : List.of(named(error, possible, list))) {
      calls.forEach(
          call ->
              examples
                  .failing(call, errno)
                  .forEach(script -> found.add(new Shown(call + " " + errno, script))));
    }
    print(found);
    return Main.OK;
  }

  private void print(List<Shown> found) {
    if (all && found.size() > 1) {
      for (int i = 0; i < found.size(); i++) {
        streams.print((i == 0 ? "" : "\n") + Examples.heading(found.get(i).title()));
        streams.out().print(found.get(i).script());
      }
      return;
    }
    streams
        .out()
        .print(
            found.stream()
                .map(Shown::script)
                .min(Comparator.comparingLong(script -> script.lines().count()))
                .orElseThrow());
    if (found.size() > 1) {
      streams.print(
          "# --all shows " + Words.count(found.size() - 1, "more way") + " to get this error.");
    }
  }

  /** One call, or for fcntl all its commands. */
  private List<String> calls() throws BadInput {
    Map<String, String> usages = Call.usages();
    String wanted = name.equalsIgnoreCase("pipe") ? "pipe2" : name;
    List<String> calls =
        usages.keySet().stream()
            .filter(
                call ->
                    call.equalsIgnoreCase(wanted)
                        || usages
                            .getOrDefault(call, "")
                            .startsWith(wanted.toLowerCase(Locale.ROOT) + "("))
            .toList();
    if (calls.isEmpty()) {
      throw new BadInput(
          "inodium: there is no call '"
              + name
              + "'"
              + Suggestions.hint(name, usages.keySet(), "'inodium run --help' lists the calls"));
    }
    return calls;
  }

  private Errno named(String text, List<Errno> possible, String list) throws BadInput {
    String upper = text.toUpperCase(Locale.ROOT);
    Optional<Errno> errno =
        Stream.of(Errno.values())
            .filter(
                each ->
                    each.name().equals(SYNONYMS.getOrDefault(upper, upper))
                        || String.valueOf(each.number()).equals(text))
            .findFirst();
    if (errno.isEmpty()) {
      throw new BadInput("inodium: there is no error '" + text + "'. " + list);
    }
    if (!possible.contains(errno.get())) {
      throw new BadInput("inodium: no script makes " + name + " give " + errno.get() + ". " + list);
    }
    return errno.get();
  }
}
