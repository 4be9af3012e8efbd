package dev.inodium.vfs.notation;

/**
 * A mistake in a script. Its message reads {@code file:line:column: cause}, with a way out where
 * there is one.
 */
public final class ScriptException extends Exception {
  private static final long serialVersionUID = 1;

  private final int line;
  private final int column;
  private final String problem;

  /** A mistake in the named script. Lines and columns count from 1. */
  public ScriptException(String script, int line, int column, String problem) {
    super(script + ":" + line + ":" + column + ": " + problem);
    this.line = line;
    this.column = column;
    this.problem = problem;
  }

  /** The line, from 1. */
  public int line() {
    return line;
  }

  /** The column in characters, from 1. */
  public int column() {
    return column;
  }

  /** The message without its place. */
  public String problem() {
    return problem;
  }
}
