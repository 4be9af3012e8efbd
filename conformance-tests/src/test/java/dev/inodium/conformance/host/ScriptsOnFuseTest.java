package dev.inodium.conformance.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.conformance.Hosts;
import dev.inodium.conformance.ScriptRunner;
import dev.inodium.kernel.tools.trace.CallSite;
import dev.inodium.testing.Needs;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Runs scripts with Linux's results on the FUSE mount. By default those are the manual's examples.
 */
class ScriptsOnFuseTest {
  private static final Path SCRIPTS =
      Path.of(System.getProperty("inodium.fuse.scripts", "../docs/examples"));
  private static final int EVERY = Integer.getInteger("inodium.fuse.every", 1);

  /** The table of docs/conformance.md, as patterns for "call = expected, but actual". */
  private static final Map<String, String> DIFFERENCES =
      Map.of(
          "access times",
          "f?times\\(.* = \\{atime=[^,]*(, .*), but \\{atime=[^,]*\\1",
          "seeking in a directory",
          "lseek\\(.*SEEK_(END|DATA|HOLE)\\) = -1 EINVAL, but .*",
          "listing a removed directory",
          "listdir\\(\"\\.\"\\) = \\[], but -1 ENOENT",
          "chown that keeps both ids",
          "[lf]?chown\\(.*, -1, -1\\) = -1 EPERM, but 0",
          "set-group-id without execute",
          "\\w+\\(.* = (.*type=reg, ino=\\d+, mode=0)(\\d[0246]\\d.*), but \\1(?:2)\\2");

  @Test
  @Timeout(value = 20, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void theyPassApartFromTheDocumentedDifferences() throws Throwable {
    Needs.root();
    Needs.that(Files.isWritable(Path.of("/dev/fuse")), "/dev/fuse");
    List<Path> files;
    try (Stream<Path> tree = Files.walk(SCRIPTS)) {
      files = tree.filter(file -> file.toString().endsWith(".vfs")).sorted().toList();
    }
    Map<String, Integer> counts = new TreeMap<>();
    List<String> surprises = new ArrayList<>();
    Hosts.orSkip(
        () -> {
          Hosts.get().requireCurrentKernel();
          try (Host host = Hosts.start(true)) {
            Needs.that(host.isPrivileged(), "the right to make devices");
            for (int i = 0; i < files.size(); i += EVERY) {
              List<String> mismatches = mismatches(new FuseBackend(host), files.get(i));
              counts.merge(
                  mismatches.isEmpty() ? "pass" : causeOf(mismatches.get(0)).orElse("unexplained"),
                  1,
                  Integer::sum);
              if (!mismatches.isEmpty() && causeOf(mismatches.get(0)).isEmpty()) {
                surprises.add(SCRIPTS.relativize(files.get(i)) + ": " + mismatches.get(0) + "\n");
              }
            }
          }
        });
    System.out.println("Scripts on FUSE: " + counts);
    assertThat(String.join("", surprises)).isEmpty();
    assertThat(counts).containsKey("pass");
  }

  private static List<String> mismatches(FuseBackend backend, Path file)
      throws IOException, ScriptException {
    return ScriptRunner.check(backend, Script.parse(file.toString(), Files.readString(file)))
        .stream()
        .map(
            found ->
                CallSite.abridged(found.statement().step().call())
                    + " = "
                    + found.expected()
                    + ", but "
                    + found.actual().text())
        .toList();
  }

  private static Optional<String> causeOf(String mismatch) {
    return DIFFERENCES.keySet().stream()
        .sorted()
        .filter(cause -> mismatch.matches(DIFFERENCES.get(cause)))
        .findFirst();
  }
}
