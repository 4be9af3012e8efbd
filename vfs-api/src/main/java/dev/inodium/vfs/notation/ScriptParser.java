package dev.inodium.vfs.notation;

import static java.util.Objects.requireNonNull;

import dev.inodium.vfs.script.ScriptLimits;
import dev.inodium.vfs.script.Suggestions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the lines of one script, and finds every mistake that can be known before it runs. */
final class ScriptParser {
  private static final Pattern HEADING = Pattern.compile("\ufeff?==> .* <==\\s*");
  private static final String TYPE =
      "(?:(?:const|static|unsigned|int|long|char|struct\\s+\\w+|\\w+_t)\\b[\\s*]*){1,4}";
  private static final Pattern ASSIGNMENT =
      Pattern.compile("(?:" + TYPE + ")?([A-Za-z_]\\w*+)\\s*+=");
  private static final Pattern DECLARATION = Pattern.compile(TYPE + "([\\w\\s,*\\[\\]]{1,400}+);");
  private static final Pattern ARRAY =
      Pattern.compile(
          "(\\w+)\\s*\\[\\s*([1-9]\\d{0,8}|0[0-7]{1,9}|0[xX]\\p{XDigit}{1,7}|[A-Z_]+)\\s*]");

  private static final Map<String, String> SYNONYMS =
      Map.of("pipe", "pipe2", "_exit", "exit", "exit_group", "exit");

  private final String name;
  private final ValueParser values = new ValueParser();

  /** Those that earlier lines set, each with a stand-in of its type. */
  private final Map<String, Object> variables;

  private final Set<Integer> exited = new HashSet<>();
  private int highestPid = 1;
  private boolean started;

  /** The mistake that it will be if the block comment that is open now never ends. */
  private @Nullable ScriptException openComment;

  ScriptParser(String name, Map<String, Object> variables) {
    this.name = name;
    this.variables = new HashMap<>(variables);
  }

  /** The lines of each script. There is one, unless headings are allowed. */
  List<List<Script.Line>> parse(String text, boolean headings) throws ScriptException {
    List<List<Script.Line>> scripts = new ArrayList<>();
    List<Script.Line> lines = new ArrayList<>();
    // Ctrl-Z ends the files of some Windows tools.
    Iterator<String> source =
        (text.endsWith("\u001a") ? text.substring(0, text.length() - 1) : text).lines().iterator();
    for (int number = 1; source.hasNext(); number++) {
      String written = source.next();
      if (headings && openComment == null && HEADING.matcher(written).matches()) {
        if (started) {
          scripts.add(lines);
          lines = new ArrayList<>();
          startAfresh();
        }
        lines.add(new Script.Remark(written.replace("\ufeff", "").stripTrailing()));
        continue;
      }
      Script.Line line = line(number, written);
      if (line instanceof Script.Statement statement) {
        checkPlace(statement);
      }
      lines.add(line);
    }
    requireCommentsClosed();
    scripts.add(lines);
    return scripts;
  }

  private void startAfresh() {
    variables.clear();
    exited.clear();
    highestPid = 1;
    started = false;
  }

  Script.Line single(int number, String source) throws ScriptException {
    Script.Line line = line(number, source);
    requireCommentsClosed();
    return line;
  }

  private void requireCommentsClosed() throws ScriptException {
    if (openComment != null) {
      throw openComment;
    }
  }

  private Script.Line line(int number, String source) throws ScriptException {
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
    boolean continuesComment = openComment != null;
    if (continuesComment) {
      int end = line.indexOf("*/");
      if (end < 0) {
        return ofLongComment(line);
      }
      in.at = end + 2;
      openComment = null;
    }
    try {
      Script.Line read = in.peek() == Cursor.END || declares(in) ? null : statement(number, in);
      if (in.openComment >= 0) {
        openComment = mistake(number, line, in.openComment, "this comment never ends; add */");
      }
      if (read != null) {
        return read;
      }
      return continuesComment || openComment != null
          ? ofLongComment(line)
          : new Script.Remark(
              line.chars().allMatch(c -> Cursor.isBlank((char) c)) ? "" : line.stripTrailing());
    } catch (SyntaxError e) {
      throw mistake(number, line, e.at, e.problem);
    }
  }

  /** With a sign of its own, since the comment's ends may be on lines of calls, which lose them. */
  private static Script.Remark ofLongComment(String line) {
    return new Script.Remark(
        ("# " + line.replaceAll("/\\*|\\*/", "").strip().replaceFirst("^\\*+ ?", "")).strip());
  }

  private ScriptException mistake(int number, String line, int at, String problem) {
    return new ScriptException(
        name, number, line.codePointCount(0, Math.min(at, line.length())) + 1, problem);
  }

  /** Reads a declaration, if the line is one. All that it says is how large a buffer is. */
  private boolean declares(Cursor in) throws SyntaxError {
    Optional<MatchResult> declaration = in.skip(DECLARATION);
    if (declaration.isEmpty()) {
      return false;
    }
    if (declaration.get().group().matches("(?s)(\\w+\\s+)*char\\s[^*]*")) {
      for (MatchResult array : ARRAY.matcher(declaration.get().group(1)).results().toList()) {
        Integer size =
            Cursor.isDigit(array.group(2).charAt(0))
                ? Integer.decode(array.group(2))
                : ConstantNames.NUMBERS.get(array.group(2));
        if (size != null) {
          values.sizes.put(array.group(1), (long) size);
        }
      }
    }
    requireEnd(in);
    return true;
  }

  private Script.Statement statement(int number, Cursor in) throws SyntaxError {
    int start = in.at;
    Step step = new Step(pid(in), call(in));
    return new Script.Statement(
        number, in.line.substring(start, in.at), step, result(in, step.call()));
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
    in.peek();
    int start = in.at;
    String assigned = in.skip(ASSIGNMENT).map(found -> found.group(1)).orElse(null);
    if (assigned != null && !ValueParser.isVariable(assigned)) {
      throw new SyntaxError(
          start, "names in capitals are for constants; give the variable a name such as fd");
    }
    String callName = in.word();
    int at = in.at - callName.length();
    if (assigned != null && (callName.isEmpty() || in.peek() != '(')) {
      throw new SyntaxError(
          at, "a variable gets its value from a call, as in fd = open(\"/f\", O_RDONLY)");
    }
    if (callName.isEmpty()) {
      throw in.expected("a call, such as mkdir(\"/d\", 0755), or a comment after #");
    }
    boolean isPipe = callName.equals("pipe");
    Signature signature = Signatures.named(SYNONYMS.getOrDefault(callName, callName));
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
    List<Value> given = arguments(in, signature);
    if (isPipe) {
      if (!given.isEmpty() && (given.size() > 1 || !(given.get(0) instanceof Value.Variable))) {
        throw new SyntaxError(given.get(0).at(), "write pipe(), pipe(fds) or pipe2(flags)");
      }
      given.add(new Value.Numeral(at, 0));
    }
    TypedCall typed =
        new TypedCall(
            signature == null ? takeFcntlCommand(given, at) : signature,
            given,
            assigned,
            in.line,
            at,
            in.at - 1);
    typed.warnOfOverflow(values.sizes);
    Call call = typed.check(this::standIn);
    variables.putAll(typed.declared());
    return call;
  }

  private List<Value> arguments(Cursor in, @Nullable Signature signature) throws SyntaxError {
    try {
      return values.items(in, ')', 0);
    } catch (SyntaxError e) {
      // What cannot be read at all is often C that scripts lack.
      throw signature == null || !e.problem.startsWith("expected")
          ? e
          : new SyntaxError(e.at, e.problem + "; write " + signature.usage());
    }
  }

  private Value standIn(String variable, int at) throws SyntaxError {
    Object held = variables.get(variable);
    if (held == null && variables.containsKey(variable + "[0]")) {
      throw new SyntaxError(
          at, "%1$s holds both ends of a pipe; write %1$s[0] or %1$s[1]".formatted(variable));
    }
    if (held == null) {
      throw ValueParser.unknown(at, variable, variables.keySet());
    }
    return Variables.valueOf(held, at);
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

  private Optional<String> result(Cursor in, Call call) throws SyntaxError {
    boolean ended = in.take(';');
    if (in.peek() == Cursor.END) {
      return Optional.empty();
    }
    if (ended && in.peek() != '=') {
      requireEnd(in);
    }
    in.expect('=', "'=' and a result, or the end of the line");
    if (in.peek() == Cursor.END || in.peek() == ';') {
      throw new SyntaxError(in.at, "the result is missing after '='; give one, or remove the '='");
    }
    String expected = ExpectedResult.read(in, values, call.name());
    in.take(';');
    requireEnd(in);
    return Optional.of(expected);
  }

  private static void requireEnd(Cursor in) throws SyntaxError {
    if (in.peek() != Cursor.END) {
      throw new SyntaxError(in.at, "a line holds one call; put the rest on a line of its own");
    }
  }
}
