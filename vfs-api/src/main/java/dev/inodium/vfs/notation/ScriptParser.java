package dev.inodium.vfs.notation;

import static java.util.Objects.requireNonNull;

import dev.inodium.vfs.script.ScriptLimits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Reads the lines of one script, and finds every mistake that can be known before it runs. */
final class ScriptParser {
  private final String name;
  private final ValueParser values = new ValueParser();
  private final Set<Integer> exited = new HashSet<>();
  private int highestPid = 1;
  private boolean started;

  ScriptParser(String name) {
    this.name = name;
  }

  List<Script.Line> parse(String text) throws ScriptException {
    List<Script.Line> lines = new ArrayList<>();
    // Ctrl-Z ends the files of some Windows tools.
    Iterator<String> source =
        (text.endsWith("\u001a") ? text.substring(0, text.length() - 1) : text).lines().iterator();
    while (source.hasNext()) {
      Script.Line line = line(lines.size() + 1, source.next());
      if (line instanceof Script.Statement statement) {
        checkPlace(statement);
      }
      lines.add(line);
    }
    return lines;
  }

  Script.Line line(int number, String source) throws ScriptException {
    // Files joined with cat keep a byte-order mark at the start of each.
    String line = source.startsWith("\ufeff") ? source.substring(1) : source;
    if (line.length() > ScriptLimits.MAX_LINE) {
      throw new ScriptException(
          name,
          number,
          ScriptLimits.MAX_LINE + 1,
          "the line passes the limit of "
              + ScriptLimits.MAX_LINE
              + " characters; use several calls");
    }
    Cursor in = new Cursor(line);
    if (in.peek() == Cursor.END) {
      return new Script.Remark(in.at == line.length() ? "" : line.stripTrailing());
    }
    try {
      int start = in.at;
      Step step = new Step(pid(in), call(in));
      return new Script.Statement(number, line.substring(start, in.at), step, result(in));
    } catch (SyntaxError e) {
      throw new ScriptException(
          name, number, line.codePointCount(0, Math.min(e.at, line.length())) + 1, e.problem);
    }
  }

  private void checkPlace(Script.Statement statement) throws ScriptException {
    int pid = statement.step().pid();
    if (pid > highestPid) {
      throw new ScriptException(
          name,
          statement.number(),
          1,
          "there is no process "
              + pid
              + " yet; fork() makes process "
              + (highestPid + 1)
              + " next");
    }
    if (exited.contains(pid)) {
      throw new ScriptException(
          name,
          statement.number(),
          1,
          "process " + pid + " has exited; begin the line with [pid N] to use another");
    }
    switch (statement.step().call().name()) {
      case "fork" -> highestPid++;
      case "exit" -> exited.add(pid);
      case "boot" -> {
        if (started) {
          throw new ScriptException(
              name,
              statement.number(),
              1,
              "boot() sets the starting state; move it before the first call");
        }
      }
      default -> {}
    }
    started = true;
  }

  private static int pid(Cursor in) throws SyntaxError {
    if (in.line.startsWith("==>", in.at)) {
      throw new SyntaxError(
          in.at,
          "this is the output for several scripts; keep each in a file of its own, without this"
              + " heading");
    }
    if (!in.take('[')) {
      return 1;
    }
    int at = in.at;
    if (!in.word().equals("pid")) {
      throw new SyntaxError(at, "expected a process, as in [pid 2]");
    }
    in.peek();
    int pid =
        (int)
            Scalars.ranged(new Value.Numeral(in.at, ValueParser.number(in)), 1, Integer.MAX_VALUE);
    in.expect(']', "']' after the process number");
    return pid;
  }

  private Call call(Cursor in) throws SyntaxError {
    String callName = in.word();
    int at = in.at - callName.length();
    if (callName.isEmpty()) {
      throw in.expected("a call, such as mkdir(\"/d\", 0755), or a comment after #");
    }
    Signature signature = Signatures.named(callName);
    if (signature == null ? !callName.equals("fcntl") : signature.isFcntl()) {
      List<String> known =
          Signatures.all().stream().map(s -> s.isFcntl() ? "fcntl" : s.name()).toList();
      throw new SyntaxError(
          at,
          "unknown call "
              + Suggestions.shown(callName)
              + Suggestions.hint(callName, known, "'inodium run --help' lists the calls"));
    }
    in.expect('(', "'(' after " + callName);
    List<Value> given = values.items(in, ')', 0);
    return bind(signature == null ? takeFcntlCommand(given, at) : signature, given, in.at - 1);
  }

  private static Signature takeFcntlCommand(List<Value> given, int at) throws SyntaxError {
    if (given.size() < 2) {
      throw new SyntaxError(at, "fcntl needs a command; write fcntl(fd, command, [argument])");
    }
    Value command = given.remove(1);
    for (Map.Entry<String, Integer> known : ConstantNames.FCNTL_COMMANDS.entrySet()) {
      if (known.getValue() == Scalars.int64(command)) {
        Signature signature = requireNonNull(Signatures.named(known.getKey()));
        // C programs often pass a 0 that the command ignores.
        if (signature.parameters().size() == 1 && given.size() == 2) {
          given.remove(1);
        }
        return signature;
      }
    }
    throw new SyntaxError(
        command.at(),
        "unsupported fcntl command; use one of "
            + new TreeSet<>(ConstantNames.FCNTL_COMMANDS.keySet()));
  }

  private static Call bind(Signature signature, List<Value> given, int closing) throws SyntaxError {
    List<Parameter<?>> parameters = signature.parameters();
    if (given.size() > parameters.size()) {
      throw new SyntaxError(
          given.get(parameters.size()).at(), "too many arguments; write " + signature.usage());
    }
    List<Object> arguments = new ArrayList<>(parameters.size());
    for (int i = 0; i < parameters.size(); i++) {
      Parameter<?> parameter = parameters.get(i);
      Object argument;
      try {
        argument = i < given.size() ? parameter.reader().read(given.get(i)) : parameter.omitted();
      } catch (SyntaxError e) {
        throw new SyntaxError(
            e.at, e.problem + " (for " + parameter.name() + " in " + signature.usage() + ")");
      }
      if (argument == null) {
        throw new SyntaxError(
            closing,
            "the argument " + parameter.name() + " is missing; write " + signature.usage());
      }
      arguments.add(argument);
    }
    return new Call(signature, List.copyOf(arguments));
  }

  private Optional<String> result(Cursor in) throws SyntaxError {
    if (in.peek() == Cursor.END) {
      return Optional.empty();
    }
    if (in.peek() == ';') {
      throw new SyntaxError(in.at, "a line holds one call and no semicolon; remove it");
    }
    in.expect('=', "'=' and a result, or the end of the line");
    if (in.peek() == Cursor.END) {
      throw new SyntaxError(in.at, "the result is missing after '='; give one, or remove the '='");
    }
    return Optional.of(ExpectedResult.read(in, values));
  }
}
