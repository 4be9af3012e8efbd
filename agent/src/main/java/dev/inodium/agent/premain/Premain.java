package dev.inodium.agent.premain;

import static java.util.Objects.requireNonNull;

import dev.inodium.agent.Mount;
import dev.inodium.agent.attach.AttachMain;
import dev.inodium.agent.install.Installer;
import dev.inodium.agent.jdk.Jdk;
import dev.inodium.agent.jdk.JdkPaths;
import dev.inodium.agent.route.MountTable;
import java.io.UncheckedIOException;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Handles {@code -javaagent:inodium-agent.jar} and {@code -javaagent:inodium-agent.jar=DIR}. */
public final class Premain {
  /** The last of the JDK's own shutdown steps, which follow the application's hooks. */
  private static final int LAST_SHUTDOWN_SLOT = 9;

  private static final Queue<Path> MOUNTED = new ConcurrentLinkedQueue<>();

  private Premain() {}

  /** Ends the JVM with a message if it cannot do as asked, since an exception would abort it. */
  public static void premain(@Nullable String directory, Instrumentation instrumentation) {
    try {
      AttachMain.agentmain(null, instrumentation);
      boolean mounts = directory != null && !directory.isEmpty();
      if (!hasProvider()) {
        if (mounts) {
          throw new IllegalStateException(
              "this jar needs inodium-nio on the class path; inodium-agent.jar needs nothing");
        }
        return;
      }
      Installer.install();
      if (mounts) {
        mountUntilExit(requireNonNull(directory));
      }
    } catch (IllegalStateException | IllegalArgumentException | UncheckedIOException e) {
      System.err.println("inodium-agent: " + e.getMessage());
      Runtime.getRuntime().halt(2);
    }
  }

  /**
   * A parent POM may give the agent to a module that does not depend on Inodium, or that has the
   * provider on its module path without the agent.
   */
  private static boolean hasProvider() {
    try {
      return Class.forName("dev.inodium.nio.Inodium", false, Premain.class.getClassLoader())
          .getModule()
          .isExported("dev.inodium.nio.path", Premain.class.getModule());
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  private static void mountUntilExit(String directory) {
    if (MOUNTED.isEmpty()) {
      MethodHandle register =
          Jdk.staticMethod(
              "java.lang.Shutdown", "add", void.class, int.class, boolean.class, Runnable.class);
      Jdk.call(() -> register.invoke(LAST_SHUTDOWN_SLOT, false, (Runnable) Premain::checkDisk));
    }
    MOUNTED.add(Mount.at(Path.of(directory)).path());
  }

  /** The mounts stay, or a daemon thread could reach the disk in the JVM's last moments. */
  private static void checkDisk() {
    try {
      MOUNTED.forEach(
          path -> requireNonNull(MountTable.ownerOf(JdkPaths.text(path))).requireDiskUnchanged());
    } catch (AssertionError e) {
      System.err.println("inodium-agent: " + e.getMessage());
      Runtime.getRuntime().halt(1);
    }
  }
}
