package dev.inodium.libc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.testing.Needs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** This machine's C library, behind driver.c. */
final class Glibc implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("inodium-glibc");
  private Process driver;
  private BufferedReader answers;
  private String whyUnavailable;

  Glibc() throws IOException {}

  private void start() throws IOException {
    try (InputStream source = Glibc.class.getResourceAsStream("driver.c")) {
      Files.copy(source, folder.resolve("driver.c"));
      Files.createDirectory(folder.resolve("scratch"));
      Process gcc = command("gcc", "-O1", "-o", "driver", "driver.c").start();
      String complaints = new String(gcc.getInputStream().readAllBytes(), UTF_8);
      if (gcc.onExit().join().exitValue() != 0) {
        throw new IOException(complaints);
      }
      driver = command(folder.resolve("driver").toString(), "scratch").start();
      answers = driver.inputReader(UTF_8);
      exchange(List.of());
    } catch (IOException e) {
      whyUnavailable = e.getMessage();
    }
  }

  private ProcessBuilder command(String... words) {
    return new ProcessBuilder(words).directory(folder.toFile()).redirectErrorStream(true);
  }

  /** The library follows the first of these. docs/libc.md lists what the second changed. */
  static String version() {
    return Needs.glibc("2.36", "2.41");
  }

  List<String> run(List<Op> ops) throws IOException {
    version();
    Needs.program("gcc");
    Needs.mountNamespaces();
    if (driver == null && whyUnavailable == null) {
      start();
    }
    Needs.that(whyUnavailable == null, "to build and start driver.c: " + whyUnavailable);
    return exchange(ops);
  }

  /** jqwik may still be shrinking in another thread when the next property starts. */
  private synchronized List<String> exchange(List<Op> ops) throws IOException {
    driver
        .getOutputStream()
        .write(
            ops.stream()
                .map(Op::encode)
                .collect(Collectors.joining("", "", "end\n"))
                .getBytes(UTF_8));
    driver.getOutputStream().flush();
    List<String> lines = new ArrayList<>();
    for (String line = answers.readLine(); !"end".equals(line); line = answers.readLine()) {
      if (line == null) {
        throw new IOException("the driver ended, saying " + lines);
      }
      lines.add(line);
    }
    return lines;
  }

  @Override
  public void close() throws IOException {
    if (driver != null) {
      driver.destroy();
      driver.onExit().join();
    }
    for (String name : List.of("driver.c", "driver", "scratch", "")) {
      Files.deleteIfExists(folder.resolve(name));
    }
  }
}
