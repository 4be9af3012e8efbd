package dev.inodium.agent.install;

import dev.inodium.agent.attach.Attacher;
import dev.inodium.agent.io.DiskNatives;
import dev.inodium.agent.io.FileHooks;
import dev.inodium.agent.io.MountedStream;
import dev.inodium.agent.io.StreamHooks;
import dev.inodium.agent.jdk.Jdk;
import dev.inodium.agent.jdk.JdkPaths;
import dev.inodium.agent.jdk.JvmAccounts;
import dev.inodium.agent.nio.DirectoryHooks;
import dev.inodium.agent.nio.EdgeDirectory;
import dev.inodium.agent.nio.MappingHooks;
import dev.inodium.agent.nio.Pair;
import dev.inodium.agent.nio.PathHooks;
import dev.inodium.agent.nio.ProviderHooks;
import dev.inodium.agent.nio.Watches;
import dev.inodium.agent.outside.NativeHooks;
import dev.inodium.agent.route.EdgeWalk;
import dev.inodium.agent.route.Entrances;
import dev.inodium.agent.route.MountPoint;
import dev.inodium.agent.route.MountTable;
import dev.inodium.agent.route.PathFilter;
import dev.inodium.agent.route.Route;
import dev.inodium.agent.weave.Hook;
import dev.inodium.agent.weave.Weaver;
import dev.inodium.nio.channel.MappedMemory;
import dev.inodium.nio.jdk.TrustedLookup;
import java.lang.instrument.Instrumentation;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Installs the agent in this JVM. */
public final class Installer {
  private static volatile int copy;
  private static @Nullable String refusal;

  private Installer() {}

  /**
   * Does nothing after the first time.
   *
   * @throws IllegalStateException if the agent cannot be attached, or cannot cover this JDK
   */
  public static void install() {
    if (copy == 0) {
      installOnce();
    }
  }

  /** Which copy of the agent this is. There are several if several class loaders have one. */
  public static int copy() {
    return copy;
  }

  private static synchronized void installOnce() {
    if (refusal != null) {
      throw new IllegalStateException(refusal);
    }
    if (copy != 0) {
      return;
    }
    try {
      requireUnixPaths();
      Instrumentation instrumentation = Attacher.instrumentation();
      Jdk.open(instrumentation);
      Weaver weaver = Seams.all(instrumentation.getClass());
      initializeHooks();
      int number = weaver.weave(instrumentation);
      TrustedLookup.grant(Jdk.lookup());
      copy = number;
    } catch (LinkageError e) {
      refusal =
          "The Inodium agent cannot instrument %s %s on %s: %s. It is tested on Java 17 and 25, on Linux."
              .formatted(
                  System.getProperty("java.vm.name"),
                  Runtime.version(),
                  System.getProperty("os.name"),
                  e.getMessage());
      throw new IllegalStateException(refusal, e);
    }
  }

  private static void requireUnixPaths() {
    String paths = Path.of("").getClass().getName();
    if (!paths.equals("sun.nio.fs.UnixPath")) {
      throw new LinkageError(
          "its default file system has paths of " + paths + ", and not the JDK's own for Unix");
    }
  }

  /**
   * Loading a class reads files. So all that a hook uses for a path on disk has to be there before
   * the first hook runs. This also finds now whichever private member is missing.
   */
  private static void initializeHooks() {
    for (Class<?> type :
        List.of(
            Hook.class,
            Route.class,
            MountTable.class,
            PathFilter.class,
            MountPoint.class,
            JdkPaths.class,
            JvmAccounts.class,
            Jdk.Invocation.class,
            FileHooks.class,
            StreamHooks.class,
            MountedStream.class,
            DiskNatives.class,
            ProviderHooks.class,
            Pair.class,
            DirectoryHooks.class,
            EdgeDirectory.class,
            EdgeWalk.class,
            Entrances.class,
            PathHooks.class,
            Watches.class,
            MappingHooks.class,
            MappedMemory.class,
            NativeHooks.class)) {
      Jdk.call(() -> Class.forName(type.getName(), true, type.getClassLoader()));
    }
  }
}
