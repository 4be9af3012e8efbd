package dev.inodium.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Runs a shell script that uses FUSE, so that nothing of it outlasts the test. */
final class Fuse {
  private static final String FUNCTIONS =
      """
      mkdir tmp
      jvm_in_place() { exec "$JAVA" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData -Djava.io.tmpdir="$SCRATCH/tmp" -Djna.tmpdir="$SCRATCH/jna" "$@"; }
      jvm() { (jvm_in_place "$@"); }
      inodium_in_place() { jvm_in_place dev.inodium.cli.Main "$@"; }
      inodium() { (inodium_in_place "$@"); }
      """;

  private Fuse() {}

  static void need() {
    Needs.linux("6.6");
    Needs.root();
    Needs.mountNamespaces();
    Needs.programs("fusermount3", "unshare", "nsenter", "timeout");
    Needs.that(Files.isWritable(Path.of("/dev/fuse")), "/dev/fuse");
  }

  /** Returns all that it prints. */
  static String run(Path scratch, String script) throws IOException {
    Path file = Files.writeString(scratch.resolve("test.sh"), FUNCTIONS + script);
    ProcessBuilder shell =
        new ProcessBuilder(
            "timeout",
            "-s",
            "KILL",
            "900",
            "unshare",
            "--mount",
            "--pid",
            "--fork",
            "--mount-proc",
            "--kill-child",
            "/bin/sh",
            file.toString());
    shell
        .environment()
        .putAll(
            Map.of(
                "JAVA", Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "CLASSPATH", System.getProperty("java.class.path"),
                "SCRATCH", scratch.toString(),
                "HOME", scratch.toString(),
                "LC_ALL", "C"));
    Process process =
        shell
            .directory(scratch.toFile())
            .redirectErrorStream(true)
            .redirectInput(Path.of("/dev/null").toFile())
            .start();
    return new String(process.getInputStream().readAllBytes(), UTF_8);
  }
}
