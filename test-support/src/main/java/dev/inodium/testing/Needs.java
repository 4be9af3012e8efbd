package dev.inodium.testing;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a test needs of the machine. Call these at the start of a Jupiter test or a jqwik property,
 * or from a method that runs before each. A need that is not met skips the test and says why; under
 * {@code -Dinodium.requireHost=true} it fails the test instead.
 */
public final class Needs {
  private static final Pattern VERSION = Pattern.compile("\\d+(\\.\\d+)+");
  private static final Map<List<String>, Answer> ANSWERS = new ConcurrentHashMap<>();

  private record Answer(boolean succeeded, String output) {}

  private Needs() {}

  /** Any need. {@code what} completes the sentence "this test needs". */
  public static void that(boolean met, String what) {
    if (!met) {
      throw unmet("this test needs " + what);
    }
  }

  /** What to throw for a need that the code under test has found wanting. */
  public static RuntimeException unmet(String reason) {
    if (Boolean.getBoolean("inodium.requireHost")) {
      return new IllegalStateException(reason + " (inodium.requireHost forbids skipping)");
    }
    System.err.println("SKIPPED: " + reason);
    return new UnmetNeed(reason);
  }

  /** Linux, on any processor. */
  public static void linux() {
    String system = System.getProperty("os.name");
    that(system.equals("Linux"), "Linux, not " + system);
  }

  /** Linux of this version, such as "6.6", or later. */
  public static void linux(String version) {
    linux();
    String running = versionIn(System.getProperty("os.version"));
    that(isAtLeast(running, version), "Linux " + version + " or later, not " + running);
  }

  /** User 0, with the capabilities that an ordinary container takes away. */
  public static void root() {
    linux();
    that(isRoot(), "root");
    command("root's right to mount", "unshare", "--mount", "true");
  }

  /** A private mount namespace, as root or inside a user namespace, with a tmpfs mounted in it. */
  public static void mountNamespaces() {
    linux();
    String user = isRoot() ? "--mount" : "--map-root-user";
    command("mount namespaces", "unshare", "--mount", user, "mount", "-t", "tmpfs", "t", "/tmp");
  }

  /** Programs on the PATH, all of them. */
  public static void programs(String... names) {
    Stream.of(names).forEach(Needs::program);
  }

  /** A program on the PATH, under its usual name or another. */
  public static Path program(String name, String... otherNames) {
    String folders = Objects.requireNonNullElse(System.getenv("PATH"), "");
    return Stream.concat(Stream.of(name), Stream.of(otherNames))
        .flatMap(each -> Stream.of(each, each + ".exe"))
        .flatMap(each -> Stream.of(folders.split(File.pathSeparator)).map(in -> new File(in, each)))
        .filter(file -> file.isFile() && file.canExecute())
        .map(File::toPath)
        .findFirst()
        .orElseThrow(() -> unmet("this test needs " + name + " on the PATH"));
  }

  /**
   * GNU's C library in one of these versions, since its corners change from each to the next.
   * Returns the version that the machine has.
   */
  public static String glibc(String... versions) {
    return oneOf("glibc", List.of(versions), command("glibc", "getconf", "GNU_LIBC_VERSION"));
  }

  /** GNU's coreutils in one of these versions. Returns the version that the machine has. */
  public static String coreutils(String... versions) {
    String banner = command("GNU coreutils", "ls", "--version");
    that(banner.contains("GNU coreutils"), "GNU coreutils, and ls is another");
    return oneOf("coreutils", List.of(versions), banner);
  }

  /** A command that succeeds, as the sign of {@code what}. It runs once. Returns its output. */
  public static String command(String what, String... command) {
    Answer answer = ANSWERS.computeIfAbsent(List.of(command), Needs::ask);
    that(answer.succeeded(), what + ": " + answer.output().lines().findFirst().orElse("it failed"));
    return answer.output();
  }

  /** Whether this is user 0, for a test that runs either way. */
  public static boolean isRoot() {
    try {
      return Files.getAttribute(Path.of("/proc/self"), "unix:uid").equals(0);
    } catch (IOException | UnsupportedOperationException notLinux) {
      return "root".equals(System.getProperty("user.name"));
    }
  }

  /** Whether the first version, such as "2.41", is the second or a later one. */
  static boolean isAtLeast(String version, String least) {
    return Arrays.compare(numbers(version), numbers(least)) >= 0;
  }

  private static int[] numbers(String version) {
    return Stream.of(version.split("\\.")).mapToInt(Integer::parseInt).toArray();
  }

  private static String oneOf(String name, List<String> versions, String banner) {
    String version = versionIn(banner);
    that(
        versions.contains(version),
        name + " " + String.join(" or ", versions) + ", not " + version);
    return version;
  }

  private static String versionIn(String banner) {
    Matcher found = VERSION.matcher(banner);
    return found.find() ? found.group() : "0";
  }

  private static Answer ask(List<String> command) {
    try {
      Path output = Files.createTempFile("inodium-needs", null);
      try {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("LC_ALL", "C");
        Process process = builder.redirectOutput(output.toFile()).start();
        process.getOutputStream().close();
        if (!process.waitFor(1, TimeUnit.MINUTES)) {
          process.destroyForcibly();
          return new Answer(false, command.get(0) + " did not end within a minute");
        }
        return new Answer(process.exitValue() == 0, Files.readString(output));
      } finally {
        Files.delete(output);
      }
    } catch (IOException e) {
      return new Answer(false, String.valueOf(e.getMessage()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while running " + command, e);
    }
  }
}
