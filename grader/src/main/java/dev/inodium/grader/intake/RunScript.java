package dev.inodium.grader.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.shell.text.PipedLines;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Starts a submission's {@code run} or {@code run.sh}. Archives lose the execute bit and Windows
 * adds carriage returns, so the first line is obeyed here and not by the kernel.
 */
final class RunScript {
  /** A script is mended only if it fits in an argument. */
  private static final int LONGEST = 40_000;

  private static final Pattern OWN_NAME =
      Pattern.compile("(?<=\\$|\\$\\{)BASH_SOURCE(\\[0])?(?![\\w\\[])");

  private RunScript() {}

  /** The command, to be run in the script's folder. */
  static List<String> command(Path script) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(script)) {
      bytes = in.readNBytes(LONGEST);
    }
    String text = decoded(bytes);
    String name = "./" + script.getFileName();
    if (text.startsWith("\u007fELF")) {
      return List.of(name);
    }
    String first = text.lines().findFirst().orElse("").strip();
    List<String> command =
        new ArrayList<>(
            first.matches("#!.*\\S")
                ? List.of(first.substring(2).strip().split("\\s+"))
                : List.of("sh"));
    // These only end the options, and more may follow here.
    command.removeAll(List.of("-", "--"));
    boolean isShell = command.stream().anyMatch(word -> word.matches("(.*/)?(a|ba|da|k|z)?sh"));
    boolean isFromWindows = new String(bytes, UTF_8).matches("(?s)\ufeff.*|.*[\r\0].*");
    if (isShell && isFromWindows && bytes.length < LONGEST && !text.contains("\0")) {
      // Text has no BASH_SOURCE, which in a script that is run is its $0.
      command.addAll(List.of("-c", OWN_NAME.matcher(text).replaceAll("0")));
    }
    command.add(name);
    return command;
  }

  private static String decoded(byte[] bytes) throws IOException {
    PipedLines lines = new PipedLines(new ByteArrayInputStream(bytes));
    StringBuilder text = new StringBuilder();
    for (String line = lines.next(); line != null; line = lines.next()) {
      text.append(line).append('\n');
    }
    return text.toString().replaceFirst("^\ufeff", "");
  }
}
