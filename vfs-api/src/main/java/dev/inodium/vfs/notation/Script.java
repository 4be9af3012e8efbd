package dev.inodium.vfs.notation;

import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A list of calls in script notation, with the comments between them. Immutable. */
public final class Script {
  /** One line of a script. */
  public sealed interface Line {}

  /** A comment, a declaration, a heading or a blank line. */
  public record Remark(String text) implements Line {}

  /**
   * A line with a call.
   *
   * @param number the line's number, from 1
   * @param text the process and the call as they were typed
   * @param step the process and the call
   * @param expected the result after the call, spelled as {@link ResultPrinter} would, if there is
   *     one
   */
  public record Statement(int number, String text, Step step, Optional<String> expected)
      implements Line {
    /**
     * Whether the result is the expected one, or none is. A bare {@code -1} expects any failure.
     * F_GETFL, F_GETLK, and a call that was given a buffer as in C, may also expect the number that
     * C returns.
     *
     * @param printed the result as {@link ResultPrinter} spells it
     */
    public boolean accepts(Result result, String printed) {
      return expected
          .map(text -> text.equals(printed) || ExpectedResult.holdsInC(text, step.call(), result))
          .orElse(true);
    }

    /** What is valid in the call but most likely not meant, such as a mode in decimal. */
    public Optional<String> warning() {
      return Optional.ofNullable(step.call().typed()).map(TypedCall::warning);
    }
  }

  private final String name;
  private final List<Line> lines;

  private Script(String name, List<Line> lines) {
    this.name = name;
    this.lines = List.copyOf(lines);
  }

  /** Parses a script. The name is for error messages. */
  public static Script parse(String name, String text) throws ScriptException {
    return new Script(name, new ScriptParser(name, Map.of()).parse(text, false).get(0));
  }

  /**
   * Reads a script in UTF-8, or in UTF-16 or UTF-32 as editors save it, and leaves the stream open.
   */
  public static Script read(String name, InputStream in) throws IOException, ScriptException {
    return parse(name, Encoding.read(name, in));
  }

  /**
   * Reads a file that may hold several scripts, each after a heading such as {@code ==> name <==}.
   * All have the given name, and the line numbers of the file.
   */
  public static List<Script> readAll(String name, InputStream in)
      throws IOException, ScriptException {
    return new ScriptParser(name, Map.of())
        .parse(Encoding.read(name, in), true).stream()
            .map(lines -> new Script(name, lines))
            .toList();
  }

  /** The script of these steps, without results. */
  public static Script of(String name, List<Step> steps) {
    List<Line> lines = new ArrayList<>();
    for (Step step : steps) {
      lines.add(new Statement(lines.size() + 1, step.toString(), step, Optional.empty()));
    }
    return new Script(name, lines);
  }

  /** Parses one line by itself, as a prompt or a protocol receives it. */
  public static Line parseLine(String name, int number, String line) throws ScriptException {
    return new ScriptParser(name, Map.of()).single(number, line);
  }

  /** Parses one line, which may use the variables that earlier ones have set. */
  public static Line parseLine(String name, int number, String line, Variables variables)
      throws ScriptException {
    return new ScriptParser(name, variables.declared()).single(number, line);
  }

  /** The name given when it was read. */
  public String name() {
    return name;
  }

  /** Every line. */
  public List<Line> lines() {
    return lines;
  }

  /** The lines that have calls. */
  public List<Statement> statements() {
    return lines.stream().filter(Statement.class::isInstance).map(Statement.class::cast).toList();
  }

  /**
   * The state to start in: what a first call {@code boot} asks for, and else {@link
   * SystemConfig#SCRIPT}.
   */
  public SystemConfig config() {
    for (Line line : lines) {
      if (line instanceof Statement first) {
        Call call = first.step().call();
        return call.name().equals("boot")
            ? call.argument(0, SystemConfig.class)
            : SystemConfig.SCRIPT;
      }
    }
    return SystemConfig.SCRIPT;
  }
}
