package dev.inodium.grader.intake;

import dev.inodium.grader.model.ModelServer;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How to start a model.
 *
 * @param isJava whether the command is Inodium's own server for Java classes
 * @param files its own, which it must be able to read
 */
public record Submission(List<String> command, Path directory, boolean isJava, List<Path> files) {
  private static final Pattern BETWEEN_PATHS = Pattern.compile("[\\s:=;&|'\"()]+");

  /** It may read the working directory, and the folder of each file that the command names. */
  public static Submission ofCommand(List<String> command) {
    List<Path> files = new ArrayList<>(List.of(Path.of("")));
    command.stream()
        .flatMap(word -> Stream.concat(Stream.of(word), BETWEEN_PATHS.splitAsStream(word)))
        .forEach(word -> addNamed(word, files));
    return new Submission(command, Path.of(""), false, files);
  }

  private static void addNamed(String word, List<Path> files) {
    try {
      Path named =
          Path.of(word.replaceFirst("/\\*$", "").replaceFirst("^(~|\\$HOME)/", homePattern()))
              .toAbsolutePath();
      if (Files.isDirectory(named)) {
        files.add(named);
      } else if (Files.exists(named)) {
        Path folder = named.resolveSibling("");
        // As for the interpreter of a virtual environment.
        files.addAll(List.of(folder.endsWith("bin") ? folder.resolveSibling("") : folder, named));
      }
    } catch (InvalidPathException noPath) {
      // Then it names no file.
    }
  }

  private static String homePattern() {
    return Matcher.quoteReplacement(System.getProperty("user.home") + "/");
  }

  /** A jar that the user has named. Its manifest may name others beside it. */
  public static Submission ofJar(Path jar, JavaOptions options) {
    return ofJava(jar, jar.toAbsolutePath().resolveSibling(""), options);
  }

  /** A jar, or a folder of classes or of source, that lies in the student's folder. */
  static Submission ofJava(Path classes, Path folder, JavaOptions options) {
    List<Path> files = new ArrayList<>(options.libraries());
    files.addAll(List.of(folder, classes));
    return new Submission(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-Xms16m",
            "-Xmx" + (options.memoryBytes() >> 21) + "m",
            "-XX:+ExitOnOutOfMemoryError",
            "-XX:+DisplayVMOutputToStderr",
            "-cp",
            classPath(
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                    .map(Path::of)),
            ModelServer.class.getName(),
            classes.toAbsolutePath().normalize().toString(),
            classPath(options.libraries().stream()),
            options.model()),
        folder,
        true,
        files);
  }

  private static String classPath(Stream<Path> entries) {
    return entries
        .map(entry -> entry.toAbsolutePath().normalize().toString())
        .collect(Collectors.joining(File.pathSeparator));
  }
}
