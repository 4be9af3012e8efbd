package dev.inodium.grader.sandbox;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The files of compilers and interpreters, and Inodium's own, wherever they are installed. */
final class Toolchains {
  /** What a program in a folder such as {@code bin} may need of those beside it. */
  private static final List<String> BESIDE_PROGRAMS =
      List.of(
          "lib",
          "lib64",
          "libexec",
          "include",
          "conf",
          "pyvenv.cfg",
          "version",
          "versions",
          "installs",
          "plugins",
          "pyenv.d");

  private static final List<String> VARIABLES =
      List.of(
          "JAVA_HOME",
          "CLASSPATH",
          "PYTHONHOME",
          "PYTHONPATH",
          "LD_LIBRARY_PATH",
          "NODE_PATH",
          "GOROOT",
          "RUSTUP_HOME");

  private Toolchains() {}

  static Set<Path> find() {
    Set<Path> found = new LinkedHashSet<>(List.of(Path.of(System.getProperty("java.home"))));
    VARIABLES.forEach(name -> found.addAll(absoluteIn(System.getenv().getOrDefault(name, ""))));
    homes()
        .forEach(
            home -> found.addAll(List.of(home.resolve(".local/lib"), home.resolve(".rustup"))));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      Path ours = Path.of(entry).toAbsolutePath();
      if (!entry.isEmpty()) {
        found.add(ours);
      }
      // A model that starts the launcher is to be noticed, not to fail for want of it.
      if (ours.endsWith("cli/target/inodium.jar")) {
        found.add(ours.resolveSibling("../../bin/inodium").normalize());
      }
    }
    for (Path programs : absoluteIn(System.getenv().getOrDefault("PATH", ""))) {
      found.add(programs);
      addAround(programs, found);
      entries(programs).stream()
          .filter(Files::isSymbolicLink)
          .forEach(link -> addTarget(link, found));
    }
    found.removeAll(homes());
    return found;
  }

  private static void addAround(Path programs, Set<Path> found) {
    if (programs.endsWith("bin") || programs.endsWith("shims")) {
      BESIDE_PROGRAMS.forEach(name -> found.add(programs.resolveSibling(name)));
    }
  }

  private static void addTarget(Path link, Set<Path> found) {
    try {
      Path real = link.toRealPath();
      if (!real.startsWith("/usr")) {
        found.add(link.resolveSibling(Files.readSymbolicLink(link)));
        found.add(real);
        addAround(real.resolveSibling(""), found);
      }
    } catch (IOException dangling) {
      // No model can use it.
    }
  }

  /** The JVM and the shell can disagree on it. */
  static List<Path> homes() {
    return absoluteIn(
        System.getProperty("user.home")
            + File.pathSeparator
            + System.getenv().getOrDefault("HOME", ""));
  }

  private static List<Path> absoluteIn(String list) {
    try {
      return Stream.of(list.split(File.pathSeparator, -1))
          .map(Path::of)
          .filter(path -> path.isAbsolute() && path.getNameCount() > 0)
          .distinct()
          .toList();
    } catch (InvalidPathException e) {
      return List.of();
    }
  }

  static List<Path> entries(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    } catch (IOException | UncheckedIOException unreadable) {
      return List.of();
    }
  }
}
