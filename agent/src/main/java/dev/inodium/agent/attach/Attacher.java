package dev.inodium.agent.attach;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.lang.instrument.Instrumentation;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/** Finds the instrumentation that {@code -javaagent} left, or attaches to this JVM for it. */
public final class Attacher {
  private static final String MAIN = "dev.inodium.agent.attach.AttachMain";
  private static final int SECONDS = 60;

  private static final String ADVICE =
      """
      The Inodium agent is not loaded, and cannot be attached to this JVM: %s
      Start the JVM with -javaagent:PATH/inodium-agent.jar. With Maven, in maven-surefire-plugin:
        <argLine>-javaagent:"${settings.localRepository}/dev/inodium/inodium-agent/%2$s/inodium-agent-%2$s.jar"</argLine>
      With Gradle, in build.gradle.kts:
        val inodiumAgent by configurations.creating { isTransitive = false }
        dependencies { inodiumAgent("dev.inodium:inodium-agent:%2$s") }
        tasks.test { jvmArgs("-javaagent:${inodiumAgent.asPath}") }\
      """;

  private Attacher() {}

  /**
   * The instrumentation.
   *
   * @throws IllegalStateException if there is none to be had
   */
  public static Instrumentation instrumentation() {
    try {
      Instrumentation found = loaded();
      if (found == null) {
        attach();
        found = loaded();
      }
      if (found == null) {
        throw new IOException("the JVM did not start it");
      }
      return found;
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException(ADVICE.formatted(e.getMessage(), version()), e);
    }
  }

  /** Agents belong to the system class loader, which need not be this class's. */
  private static @Nullable Instrumentation loaded() throws ReflectiveOperationException {
    Class<?> main;
    try {
      main = Class.forName(MAIN, true, ClassLoader.getSystemClassLoader());
    } catch (ClassNotFoundException e) {
      return null;
    }
    return (Instrumentation) main.getMethod("instrumentation").invoke(null);
  }

  private static void attach() throws IOException {
    Path jar = Files.createTempFile("inodium-attach", ".jar");
    // The system class loader keeps it on its path.
    jar.toFile().deleteOnExit();
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.putValue("Manifest-Version", "1.0");
    attributes.putValue("Agent-Class", MAIN);
    attributes.putValue("Can-Retransform-Classes", "true");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
        InputStream code = requireNonNull(Attacher.class.getResourceAsStream("AttachMain.class"))) {
      out.putNextEntry(new JarEntry(MAIN.replace('.', '/') + ".class"));
      code.transferTo(out);
    }
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String pid = Long.toString(ProcessHandle.current().pid());
    run(
        new ProcessBuilder(
            java,
            "-Xint",
            "-XX:+UseSerialGC",
            "-cp",
            jar.toString(),
            MAIN,
            pid,
            jar.toAbsolutePath().toString()));
  }

  private static void run(ProcessBuilder builder) throws IOException {
    // These would give the helper this JVM's agents and debugger ports.
    builder
        .environment()
        .keySet()
        .removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    Process helper = builder.redirectErrorStream(true).start();
    try (InputStream output = helper.getInputStream()) {
      if (!helper.waitFor(SECONDS, TimeUnit.SECONDS)) {
        throw new IOException("attaching took over " + SECONDS + " seconds");
      }
      if (helper.exitValue() != 0) {
        throw new IOException(new String(output.readAllBytes(), Charset.defaultCharset()).strip());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the thread was interrupted");
    } finally {
      helper.destroyForcibly();
    }
  }

  private static String version() {
    try (InputStream in = Attacher.class.getResourceAsStream("version.txt")) {
      return in == null ? "VERSION" : new String(in.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      return "VERSION";
    }
  }
}
