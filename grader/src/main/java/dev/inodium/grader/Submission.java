package dev.inodium.grader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.inodium.grader.model.ModelServer;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How to start a model.
 *
 * @param isJava whether the command is Inodium's own server for Java classes
 */
public record Submission(List<String> command, Path directory, boolean isJava) {
  /** What {@link #inFolder} looks for, in words. */
  public static final String SOUGHT =
      "run, run.sh, model.py, lone jar or lone .py at its top, and no Java source or classes";

  private static final int DEEPEST = 12;
  private static final String START = "run|run\\.sh|model\\.py";
  private static final String JAVA = ".*\\.(java|class)";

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
    Path home = unwrapped(folder);
    List<Path> top = files(home, 1);
    Optional<Path> script = named(top, "run|run\\.sh").stream().findFirst();
    if (script.isPresent()) {
      return Optional.of(new Submission(RunScript.command(script.get()), home, false));
    }
    boolean hasJava = !named(files(folder, DEEPEST), JAVA).isEmpty();
    // A copy of Inodium is only there to compile against.
    Optional<Path> java =
        only(top, "(?!inodium).*\\.jar").or(() -> Optional.of(folder).filter(any -> hasJava));
    return only(top, "model\\.py")
        .map(Submission::ofPython)
        .or(() -> java.map(classes -> ofJava(classes, classPath, model, rubric)))
        .or(() -> only(top, ".*\\.py").map(Submission::ofPython));
  }

  private static Submission ofPython(Path file) {
    return new Submission(
        List.of("python3", "-u", "./" + file.getFileName()), file.resolveSibling(""), false);
  }

  /** Unpacking an archive often leaves the work in a folder of its own. */
  private static Path unwrapped(Path folder) throws IOException {
    Path home = folder;
    for (int depth = 0; depth < DEEPEST; depth++) {
      List<Path> inner = foldersIn(home);
      if (inner.size() != 1
          || !named(files(home, 1), START + "|" + JAVA + "|.*\\.(py|jar)").isEmpty()) {
        break;
      }
      home = inner.get(0);
    }
    return home;
  }

  /**
   * Whether the folder is itself one model and not a class of them: it has files that can be run,
   * or is a project with a {@code src}, or is the root of a package tree.
   */
  public static boolean isOneModel(Path folder) throws IOException {
    List<Path> top = files(folder, 1);
    if (!named(top, START + "|" + JAVA).isEmpty() || Files.isDirectory(folder.resolve("src"))) {
      return true;
    }
    if (foldersIn(folder).isEmpty()) {
      return only(top, "(?!inodium).*\\.jar").or(() -> only(top, ".*\\.py")).isPresent();
    }
    List<Path> all = files(folder, DEEPEST);
    List<Path> sources = named(all, ".*\\.java");
    List<Path> java = sources.isEmpty() ? named(all, JAVA) : sources;
    return !java.isEmpty()
        && named(files(folder, 2), START).isEmpty()
        && java.stream().allMatch(file -> isInItsPackage(folder, file));
  }

  /** A class file holds its own name, and a source file that of its package. */
  private static boolean isInItsPackage(Path root, Path file) {
    String name = root.relativize(file).toString().replace(File.separatorChar, '/');
    String own =
        name.endsWith(".class")
            ? name.substring(0, name.lastIndexOf('.'))
            : "package " + name.substring(0, name.lastIndexOf('/')).replace('/', '.') + ";";
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(1 << 20), UTF_8).contains(own);
    } catch (IOException unreadable) {
      return false;
    }
  }

  /** The subfolders, less hidden ones and what macOS adds to an archive. */
  static List<Path> foldersIn(Path folder) throws IOException {
    return entries(folder).stream().filter(Files::isDirectory).toList();
  }

  private static List<Path> named(List<Path> files, String pattern) {
    return files.stream()
        .filter(file -> String.valueOf(file.getFileName()).matches(pattern))
        .toList();
  }

  private static Optional<Path> only(List<Path> files, String pattern) {
    List<Path> found = named(files, pattern);
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** Passes over a subfolder that cannot be read, so that one student's cannot stop a class. */
  static List<Path> files(Path folder, int depth) throws IOException {
    List<Path> found = new ArrayList<>();
    for (Path entry : entries(folder)) {
      if (Files.isRegularFile(entry)) {
        found.add(entry);
      } else if (depth > 1
          && Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
          && Files.isReadable(entry)) {
        found.addAll(files(entry, depth - 1));
      }
    }
    return found;
  }

  private static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return named(entries.sorted().toList(), "(?s)(?!\\.|__MACOSX$).*");
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }
}
