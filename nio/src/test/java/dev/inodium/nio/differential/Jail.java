package dev.inodium.nio.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs a property of a {@link JailedProperties} in a JVM of an ordinary user, in a private mount
 * namespace.
 */
record Jail(Path folder, Class<? extends JailedProperties> properties, int programs) {
  /** Gives what the JVM printed, and fails if the property does. */
  String run(String property) throws Exception {
    Needs.linux("6.6"); // Earlier kernels have no user attributes on tmpfs.
    Needs.mountNamespaces();
    boolean root = Needs.isRoot();
    Files.setAttribute(folder, "unix:mode", 0755);
    Layout layout =
        new Layout(Files.createDirectory(folder.resolve("mounts")).toRealPath().toString(), root);
    List<String> jail = new ArrayList<>(List.of("unshare", "--mount"));
    jail.addAll(root ? List.of() : List.of("--user", "--map-root-user"));
    jail.addAll(List.of("sh", "-c", "umask 022\n" + layout.script(), "sh", layout.scratch()));
    jail.addAll(
        root
            ? List.of("setpriv", "--reuid=1000", "--regid=1000", "--groups=2000")
            : List.of("unshare", "--user", "--map-user=1000", "--map-group=1000"));
    Needs.that(
        execute(jail, List.of("true")) == 0, "mounts of its own and a second user: " + output());

    int status =
        execute(
            jail,
            List.of(
                Path.of(
                        System.getProperty("inodium.javaHome", System.getProperty("java.home")),
                        "bin",
                        "java")
                    .toString(),
                "-XX:-UsePerfData",
                "-XX:+UseSerialGC",
                "-Xmx512m",
                programs < 10_000 ? "-XX:TieredStopAtLevel=1" : "-XX:+TieredCompilation",
                "-cp",
                readableClassPath(),
                "-Dscratch=" + layout.scratch(),
                "-Dprivileged=" + root,
                "-Dprograms=" + programs,
                "-Dseed=" + Long.getLong("inodium.seed", 1),
                JailedProperties.class.getName(),
                properties.getName(),
                property));
    System.out.print(output());
    assertThat(status).withFailMessage(output()).isZero();
    return output();
  }

  private int execute(List<String> jail, List<String> command)
      throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(jail.stream(), command.stream()).toList())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("output").toFile());
    builder.environment().put("LC_ALL", "C.UTF-8");
    Process process;
    try {
      process = builder.start();
    } catch (IOException noUnshare) {
      Files.writeString(folder.resolve("output"), noUnshare.toString());
      return -1;
    }
    try {
      return process.waitFor();
    } finally {
      process.destroyForcibly();
    }
  }

  private String output() throws IOException {
    return Files.readString(folder.resolve("output"));
  }

  /** A copy, since the other user may not read the checkout or the Maven repository. */
  private String readableClassPath() throws IOException {
    List<String> copies = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(":", 0)) {
      Path from = Path.of(entry);
      Path to = folder.resolve("lib" + copies.size());
      for (Path file : Files.exists(from) ? NameOperations.tree(from) : List.<Path>of()) {
        Files.setAttribute(Files.copy(file, to.resolve(from.relativize(file))), "unix:mode", 0755);
      }
      copies.add(to.toString());
    }
    return String.join(":", copies);
  }
}
