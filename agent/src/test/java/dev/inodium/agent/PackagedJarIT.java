package dev.inodium.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.testing.Needs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Starts JVMs with {@code inodium-agent.jar}. */
class PackagedJarIT {
  private static final String JAR = Path.of("target/inodium-agent.jar").toAbsolutePath().toString();

  @TempDir Path disk;

  private record Ended(int status, String output) {}

  private static String jarOf(String className) throws Exception {
    return Path.of(
            Class.forName(className, false, Programs.class.getClassLoader())
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI())
        .toString();
  }

  private Ended java(
      List<String> options, List<String> classPath, Class<?> main, String... arguments)
      throws Exception {
    List<String> path = new ArrayList<>(classPath);
    path.add(jarOf(Programs.class.getName()));
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                String.join(File.pathSeparator, path)));
    command.addAll(options);
    command.add(main.getName());
    command.addAll(List.of(arguments));
    File output = disk.resolve("output").toFile();
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output).start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    // Newer JDKs look for that directory before any agent starts.
    return new Ended(
        process.exitValue(),
        Files.readString(output.toPath())
            .replace("WARNING: java.io.tmpdir directory does not exist\n", ""));
  }

  private List<String> temporaryFilesInMemory() {
    return List.of(
        "-javaagent:" + JAR + "=" + disk.resolve("no/such"),
        "-Djava.io.tmpdir=" + disk.resolve("no/such"));
  }

  @Test
  void aDirectoryIsInMemoryForTheWholeRunWithoutAWarning() throws Exception {
    List<String> options = new ArrayList<>(temporaryFilesInMemory());
    options.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:+BytecodeVerificationLocal"));

    assertThat(java(options, List.of(), Programs.Plain.class))
        .isEqualTo(new Ended(0, "text in inodium\n"));
    assertThat(disk.resolve("no")).doesNotExist();
  }

  @Test
  void itWorksBesideMockitoAndJacocoInEitherOrder() throws Exception {
    List<String> mockito =
        List.of(
            jarOf("org.mockito.Mockito"),
            jarOf("net.bytebuddy.ByteBuddy"),
            jarOf("net.bytebuddy.agent.ByteBuddyAgent"),
            jarOf("org.objenesis.Objenesis"));
    Path coverage = disk.resolve("jacoco.exec");
    List<String> others =
        List.of(
            "-javaagent:"
                + jarOf("org.jacoco.agent.rt.RT")
                + "=includes=dev.inodium.*,destfile="
                + coverage,
            "-javaagent:" + mockito.get(0));
    for (int place : List.of(0, 2)) {
      List<String> options = new ArrayList<>(others);
      options.addAll(place, temporaryFilesInMemory());
      Ended ended = java(options, mockito, Programs.Mocking.class);

      assertThat(ended.output).endsWith("7 at 0\n").doesNotContain("Exception");
      assertThat(Files.readString(coverage, ISO_8859_1)).contains("Programs$Mocking");
      Files.delete(coverage);
    }
  }

  @Test
  void aNativeLibraryLoadsFromAMount() throws Exception {
    assertThat(java(temporaryFilesInMemory(), List.of(), Programs.LoadingALibrary.class).output)
        .endsWith("loaded\n");
  }

  @Test
  void itAttachesAndLeavesRealFilesAloneAtExit() throws Exception {
    Path real = Files.createFile(Files.createDirectory(disk.resolve("etc")).resolve("file"));

    assertThat(
            java(List.of(), List.of(JAR), Programs.Mounting.class, real.getParent().toString())
                .output)
        .endsWith("mounted\n");
    assertThat(real).exists();
  }

  @Test
  void whereItCannotAttachTheErrorSaysWhatToWrite() throws Exception {
    Ended ended =
        java(
            List.of("-XX:-EnableDynamicAgentLoading"),
            List.of(JAR),
            Programs.Mounting.class,
            disk + "/etc");

    assertThat(ended.output)
        .contains("<argLine>-javaagent:", "tasks.test { jvmArgs(")
        .containsPattern("inodium-agent:\\d");
  }

  @Test
  void aChildThatCreatesTheDirectoryFailsTheRun() throws Exception {
    Needs.programs("mkdir");
    Ended ended =
        java(
            temporaryFilesInMemory(),
            List.of(),
            Programs.Spawning.class,
            "mkdir",
            "-p",
            disk + "/no/such/made");

    assertThat(ended.status).isOne();
    assertThat(ended.output).contains("was changed on disk", "no/such/made");
  }

  @Test
  void aBadDirectoryEndsTheJvmWithOneLine() throws Exception {
    Ended ended = java(List.of("-javaagent:" + JAR + "=/"), List.of(), Programs.Plain.class);

    assertThat(ended.status).isEqualTo(2);
    assertThat(ended.output).startsWith("inodium-agent: cannot mount /").hasLineCount(1);
  }

  @Test
  void theJarHasNoClassOutsideItsOwnPackages() throws IOException {
    try (JarFile jar = new JarFile(JAR)) {
      assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
          .isNotEmpty()
          .allMatch(name -> name.startsWith("dev/inodium/"));
    }
  }
}
