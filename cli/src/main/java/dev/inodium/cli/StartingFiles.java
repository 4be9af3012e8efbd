package dev.inodium.cli;

import dev.inodium.fuse.run.Runner;
import dev.inodium.kernel.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that say what a program finds in its working directory. */
final class StartingFiles {
  @Option(
      names = "--from",
      paramLabel = "DIR",
      description = "Start with a copy of these files. They are never changed.")
  private @Nullable Path from;

  @Option(
      names = "--capacity",
      paramLabel = "SIZE",
      converter = Size.class,
      description = "Make the disk full at this size, such as 64K, 10M or 1G.")
  private long capacity;

  boolean areGiven() {
    return from != null || capacity != 0;
  }

  Snapshot copy(Runner runner) throws BadInput, IOException, InterruptedException {
    if (from != null && !Files.isDirectory(from)) {
      throw new BadInput(
          "inodium: --from needs a directory, and "
              + from
              + (Files.exists(from) ? " is none" : " does not exist"));
    }
    return runner.startingFiles(from, capacity);
  }

  void requireOutside(@Nullable Path output) throws BadInput, IOException {
    Path existing = output == null ? null : output.toAbsolutePath();
    while (existing != null && !Files.exists(existing)) {
      existing = existing.getParent();
    }
    if (from != null
        && existing != null
        && Files.exists(from)
        && existing.toRealPath().startsWith(from.toRealPath())) {
      throw new BadInput(
          "inodium: " + output + " is among the files of --from, which are never changed");
    }
  }

  /** Lets {@code ./program} mean the one in the user's own directory, unless the files have one. */
  List<String> locate(List<String> command) {
    List<String> located = new ArrayList<>(command);
    Path program = Path.of(command.get(0));
    if (command.get(0).contains("/")
        && (from == null || !Files.exists(from.resolve(program)))
        && Files.exists(program)) {
      located.set(0, program.toAbsolutePath().toString());
    }
    return located;
  }

  static final class Size implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      Matcher parts =
          Pattern.compile("(?i)(\\d{1,12}(?:\\.\\d+)?) ?(?:([kmgt])i?)?b?").matcher(text);
      double bytes =
          parts.matches()
              ? Double.parseDouble(parts.group(1))
                  * Math.pow(
                      1024,
                      parts.group(2) == null
                          ? 0
                          : 1 + "kmgt".indexOf(parts.group(2).toLowerCase(Locale.ROOT)))
              : 0;
      if (bytes < 1 || bytes > 1L << 50) {
        throw new TypeConversionException(
            "'" + text + "' is not a size; write 4096, 64K, 10M or 1G");
      }
      return (long) bytes;
    }
  }
}
