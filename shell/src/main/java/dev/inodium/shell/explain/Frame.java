package dev.inodium.shell.explain;

import dev.inodium.vfs.notation.Script;
import java.util.Optional;

/**
 * One step of a script, and the picture after it.
 *
 * @param statement the call, which the starting state lacks
 * @param result its result in script notation
 * @param expected the result that the script has instead, or empty if it is content
 * @param comment the comments that lead up to it
 * @param why why it failed or waits, in words; otherwise empty
 */
public record Frame(
    Optional<Script.Statement> statement,
    String result,
    String expected,
    String comment,
    String why,
    Diagram diagram) {}
