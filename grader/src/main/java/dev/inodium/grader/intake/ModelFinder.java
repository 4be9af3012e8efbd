package dev.inodium.grader.intake;

import static dev.inodium.grader.intake.Folders.named;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the model among one student's files. */
final class ModelFinder {
  static final String SCRIPT = "run|run\\.sh";
  static final String JAVA = ".*\\.(java|class)";
  static final String MAKEFILE = "GNUmakefile|[Mm]akefile";
  static final String C = ".*\\.(c|cc|cpp|cxx|C)";

  /** A copy of Inodium is only there to compile against. */
  static final String JAR = "(?!inodium|(gradle|maven)-wrapper).*\\.jar";

  private static final String MODEL = "(?i)model\\.py";
  private static final String READS_INPUT = "stdin|input\\(";
  private static final String JAVA_MODEL = "AbstractModel|UnixSystem|FileSystem";
  private static final String PYTHON = "(?i).*\\.py";

  /** Folders that are looked into only if there is no model elsewhere. */
  private static final String ASIDE =
      "(?i)docs?|tests?|examples?|starter|venv|node_modules|site-packages|__pycache__";

  enum Kind {
    SCRIPT,
    PYTHON,
    JAVA,
    MAKE
  }

  /** For Java the path is a jar, or a folder of source or classes. */
  record Found(Kind kind, Path path) {}

  private record Candidates(Kind kind, List<Path> paths) {}

  private final Path root;
  private final List<Path> all;
  private final List<Path> main;

  ModelFinder(Path root) throws IOException {
    this.root = root;
    this.all = Folders.files(root, Folders.DEEPEST);
    this.main = all.stream().filter(file -> !isAside(file)).toList();
  }

  private boolean isAside(Path file) {
    for (Path name : root.relativize(file)) {
      if (name.toString().matches(ASIDE)) {
        return true;
      }
    }
    return false;
  }

  /** The model, if a file's name leaves no doubt that it is one. */
  Optional<Found> byName() throws NoModel {
    return byName(main);
  }

  /** The model, or the best guess at it. */
  Found find() throws NoModel {
    for (List<Path> files : List.of(main, all)) {
      Optional<Found> found = byName(files);
      found = found.isPresent() ? found : onlyPython(files);
      if (found.isPresent()) {
        return found.get();
      }
    }
    if (!named(all, JAVA).isEmpty()) {
      return new Found(Kind.JAVA, root);
    }
    throw new NoModel(
        "There is no model: no run.sh, model.py, main.py, lone .py, Java, or C or C++ with a"
            + " Makefile. The submission holds "
            + (all.isEmpty() ? "no files" : Folders.listing(root, all))
            + ".");
  }

  /** What else could be a model, or hold one, so that no choice among them goes unseen. */
  List<Path> passedOver(Found found) {
    Stream<Path> java =
        found.kind() == Kind.JAVA || found.kind() == Kind.SCRIPT
            ? Stream.empty()
            : named(main, JAVA).stream().limit(1);
    return Stream.concat(
            main.stream().filter(file -> !file.equals(found.path()) && isRival(file, found)), java)
        .toList();
  }

  private boolean isRival(Path file, Found found) {
    String name = Folders.nameOf(file);
    Path folder = found.path().resolveSibling("");
    if (name.matches(Archives.NAME) || (found.kind() == Kind.JAVA && isPlainlyAModel(file))) {
      return true;
    }
    if (folder.equals(file.getParent())) {
      return found.kind() != Kind.SCRIPT && name.matches("(?i)model[\\W_\\d].*\\.py");
    }
    // A script may start anything under its folder, and a Makefile may build the Java code.
    return name.matches(SCRIPT)
        || (found.kind() == Kind.SCRIPT
            ? name.matches(MODEL) && !file.startsWith(folder)
            : name.matches("(?i)(model.*|main)\\.py")
                || (found.kind() != Kind.JAVA && name.matches(MAKEFILE)));
  }

  /** The first of these that there is. */
  private Optional<Found> byName(List<Path> files) throws NoModel {
    List<Path> top =
        shallowest(named(files, String.join("|", SCRIPT, JAVA, JAR, MAKEFILE, PYTHON)));
    List<Path> jars = named(top, JAR);
    boolean hasC = !named(files, C).isEmpty();
    List<Candidates> order =
        List.of(
            new Candidates(Kind.SCRIPT, named(top, SCRIPT)),
            new Candidates(Kind.PYTHON, named(top, MODEL)),
            new Candidates(Kind.JAVA, jars.size() == 1 ? jars : List.of()),
            new Candidates(
                Kind.JAVA,
                named(files, JAVA).isEmpty() || isJavaLeftOver(files, top)
                    ? List.of()
                    : List.of(root)),
            new Candidates(Kind.SCRIPT, named(files, SCRIPT)),
            new Candidates(Kind.PYTHON, named(files, MODEL)),
            new Candidates(Kind.MAKE, hasC ? named(files, MAKEFILE) : List.of()),
            new Candidates(Kind.PYTHON, named(files, "(?i)main\\.py|__main__\\.py")),
            new Candidates(
                Kind.JAVA, named(files, JAR).size() == 1 ? named(files, JAR) : List.of()));
    for (Candidates candidates : order) {
      if (!candidates.paths().isEmpty()) {
        Path path = nearest(candidates.paths());
        return Optional.of(
            new Found(
                candidates.kind(), candidates.kind() == Kind.PYTHON ? starterOf(path) : path));
      }
    }
    return Optional.empty();
  }

  /**
   * Whether there is plainly a model in another language, and the Java lies below it or is no
   * model.
   */
  private boolean isJavaLeftOver(List<Path> files, List<Path> top) {
    List<Path> others = files.stream().filter(this::isPlainlyAModel).toList();
    return !others.isEmpty()
        && ((named(top, JAVA).isEmpty() && others.stream().anyMatch(top::contains))
            || named(files, JAVA).stream().noneMatch(file -> mentions(file, JAVA_MODEL)));
  }

  private boolean isPlainlyAModel(Path file) {
    String name = Folders.nameOf(file);
    return name.matches(MAKEFILE)
        ? !named(all, C).isEmpty() && !mentions(file, "(?i)java|mvn|gradle")
        : name.matches(PYTHON)
            && mentions(file, READS_INPUT)
            && (name.equalsIgnoreCase("main.py") || mentions(file, "reset"));
  }

  /** Two in different folders at one depth are two models, and the grader does not choose. */
  private Path nearest(List<Path> paths) throws NoModel {
    List<Path> nearest = shallowest(paths);
    if (nearest.stream().map(Path::getParent).distinct().count() > 1) {
      throw new NoModel(
          "There are several models: "
              + Folders.listing(root, nearest)
              + ". Keep one, or add a run.sh at the top that starts it.");
    }
    return nearest.get(0);
  }

  private static List<Path> shallowest(List<Path> files) {
    int depth = files.stream().mapToInt(Path::getNameCount).min().orElse(0);
    return files.stream().filter(file -> file.getNameCount() == depth).toList();
  }

  /** A {@code model.py} that starts nothing is a module, of a {@code main.py} if there is one. */
  private Path starterOf(Path python) {
    Path main = python.resolveSibling("main.py");
    return all.contains(main) && !isProgram(python) ? main : python;
  }

  /** The only one at the top, or the only one that is a program. */
  private static Optional<Found> onlyPython(List<Path> files) {
    List<Path> python = named(files, PYTHON);
    return Stream.of(
            named(shallowest(files), PYTHON),
            python,
            python.stream().filter(file -> mentions(file, READS_INPUT)).toList())
        .filter(some -> some.size() == 1)
        .findFirst()
        .map(one -> new Found(Kind.PYTHON, one.get(0)));
  }

  private static boolean isProgram(Path python) {
    return mentions(python, "__main__|(?m)^(for|while) |^\\w+\\(.*\\)\\s*$");
  }

  static boolean mentions(Path file, String pattern) {
    try (InputStream in = Files.newInputStream(file)) {
      return Pattern.compile(pattern)
          .matcher(new String(in.readNBytes(1 << 20), ISO_8859_1))
          .find();
    } catch (IOException unreadable) {
      return false;
    }
  }
}
