package dev.inodium.cli.grade;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.inodium.cli.model.ModelServer;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How to start a model.
 *
 * @param isJava whether the command is Inodium's own server for Java classes
 */
public record Submission(List<String> command, Path directory, boolean isJava) {
  private static final int DEEPEST = 12;

  public static Submission ofCommand(List<String> command) {
    return new Submission(command, Path.of(""), false);
  }

  /** A jar, or a folder of classes or of source. The last two arguments may be empty. */
  public static Submission ofJava(Path classes, String classPath, String model, Rubric rubric) {
    return new Submission(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-Xms16m",
            "-Xmx" + (rubric.memoryBytes() >> 21) + "m",
            "-XX:+ExitOnOutOfMemoryError",
            "-XX:+DisplayVMOutputToStderr",
            "-cp",
            System.getProperty("java.class.path"),
            ModelServer.class.getName(),
            classes.toAbsolutePath().toString(),
            classPath,
            model),
        Path.of(""),
        true);
  }

  /** Whatever one student's folder holds, or empty if that is nothing that can be run. */
  public static Optional<Submission> inFolder(
      Path folder, String classPath, String model, Rubric rubric) throws IOException {
    List<Path> top = files(folder, 1);
    for (Path script : List.of(folder.resolve("run"), folder.resolve("run.sh"))) {
      if (top.contains(script)) {
        return Optional.of(new Submission(launcher(script), folder, false));
      }
    }
    Optional<Path> python =
        top.contains(folder.resolve("model.py"))
            ? Optional.of(folder.resolve("model.py"))
            : only(top, ".py");
    if (python.isPresent()) {
      return Optional.of(
          new Submission(
              List.of("python3", "-u", "./" + python.get().getFileName()), folder, false));
    }
    boolean hasJava =
        files(folder, DEEPEST).stream()
            .anyMatch(file -> file.toString().matches("(?s).*\\.(java|class)"));
    return only(top, ".jar")
        .or(() -> hasJava ? Optional.of(folder) : Optional.empty())
        .map(classes -> ofJava(classes, classPath, model, rubric));
  }

  /**
   * Archives lose the execute bit and Windows adds carriage returns, so the script's first line is
   * obeyed here.
   */
  private static List<String> launcher(Path script) throws IOException {
    String start;
    try (InputStream in = Files.newInputStream(script)) {
      start =
          new String(in.readNBytes(256), UTF_8)
              .replace("\ufeff", "")
              .lines()
              .findFirst()
              .orElse("")
              .strip();
    }
    String name = "./" + script.getFileName();
    if (start.startsWith("\u007fELF")) {
      return List.of(name);
    }
    List<String> interpreter =
        start.startsWith("#!")
            ? List.of(start.substring(2).strip().split("\\s+", 2))
            : List.of("sh");
    boolean isShell = interpreter.get(interpreter.size() - 1).matches("(.*/)?(ba|da)?sh");
    return Stream.concat(
            interpreter.stream(),
            isShell
                ? Stream.of(
                    "-c", "eval \"$(tr -d '\\r' < \"$0\" | sed '1s/^\\xef\\xbb\\xbf//')\"", name)
                : Stream.of(name))
        .toList();
  }

  /**
   * Whether the folder is itself one model and not a class of them: it has files that can be run,
   * or is the root of a package tree.
   */
  public static boolean isOneModel(Path folder) throws IOException {
    if (files(folder, 1).stream()
        .anyMatch(
            file ->
                String.valueOf(file.getFileName())
                    .matches("run|run\\.sh|model\\.py|.*\\.(java|class)"))) {
      return true;
    }
    for (Path file : files(folder, DEEPEST)) {
      String name = folder.relativize(file).toString().replace(File.separatorChar, '/');
      if (name.endsWith(".class") || name.endsWith(".java")) {
        // A class file holds its own name, and a source file that of its package.
        String own =
            name.endsWith(".class")
                ? name.substring(0, name.lastIndexOf('.'))
                : "package " + name.substring(0, name.lastIndexOf('/')).replace('/', '.') + ";";
        try (InputStream in = Files.newInputStream(file)) {
          return new String(in.readNBytes(1 << 20), UTF_8).contains(own);
        }
      }
    }
    return false;
  }

  private static Optional<Path> only(List<Path> files, String ending) {
    List<Path> found = files.stream().filter(file -> file.toString().endsWith(ending)).toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  private static List<Path> files(Path folder, int depth) throws IOException {
    try (Stream<Path> found = Files.walk(folder, depth)) {
      return found
          .filter(
              file ->
                  Files.isRegularFile(file) && !String.valueOf(file.getFileName()).startsWith("."))
          .sorted()
          .toList();
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }
}
