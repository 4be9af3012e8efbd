package dev.inodium.vfs.notation;

/** A mistake at a place in one line. {@link ScriptException} adds the file and line. */
final class SyntaxError extends Exception {
  private static final long serialVersionUID = 1;

  final int at;
  final String problem;

  SyntaxError(int at, String problem) {
    super(problem, null, false, false);
    this.at = at;
    this.problem = problem;
  }
}
