package dev.inodium.shell;

import dev.inodium.vfs.Bytes;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jspecify.annotations.Nullable;

/** Line editing, with history and completion. */
final class Prompt {
  private final LineReader commands;
  private final LineReader input;

  Prompt(org.jline.terminal.Terminal terminal, Completion completion) {
    commands = plain(terminal).parser(completion).completer(completion).build();
    input = plain(terminal).parser(completion).build();
  }

  /** The line is to arrive as typed, with its backslashes and exclamation marks. */
  private static LineReaderBuilder plain(org.jline.terminal.Terminal terminal) {
    return LineReaderBuilder.builder()
        .terminal(terminal)
        .appName("inodium")
        .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
        .option(LineReader.Option.BRACKETED_PASTE, false);
  }

  /** The next line, or null at Ctrl-D. */
  @Nullable String read(String prompt) {
    try {
      return commands.readLine(prompt.replace("%", "%%"));
    } catch (UserInterruptException e) {
      return "";
    } catch (EndOfFileException e) {
      return null;
    }
  }

  /** A line for a command that reads its standard input, or nothing at Ctrl-D. */
  Bytes readInput() {
    try {
      return Bytes.of(input.readLine() + "\n");
    } catch (UserInterruptException e) {
      throw new LineRefused("interrupted");
    } catch (EndOfFileException e) {
      return Bytes.EMPTY;
    }
  }
}
