package dev.inodium.conformance.host;

import static dev.inodium.vfs.Errno.EPERM;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What is behind {@code HostBackend}: a supervisor whose confinement has been checked. */
public final class Host implements AutoCloseable {
  final Supervisor supervisor;
  private final Protections protections;

  private Host(Supervisor supervisor, Protections protections) {
    this.supervisor = supervisor;
    this.protections = protections;
  }

  /** With {@code useRoot} false, as it would start for an ordinary user. */
  public static Host start(boolean useRoot, Unavailable unavailable) {
    requirePlatform(unavailable);
    try {
      Protections protections = readProtections();
      Host backend = new Host(startSupervisor(useRoot, unavailable), protections);
      backend.verifyConfinement();
      return backend;
    } catch (IOException | LinkageError | IllegalStateException e) {
      RuntimeException failure =
          cannotStart(
              unavailable,
              "it could not set up its private namespaces ("
                  + e.getMessage()
                  + "), for which it needs root or unprivileged user namespaces");
      failure.initCause(e);
      throw failure;
    }
  }

  public static void requirePlatform(Unavailable unavailable) {
    String platform = System.getProperty("os.name") + " on " + System.getProperty("os.arch");
    if (!platform.equals("Linux on amd64")) {
      throw cannotStart(unavailable, "it needs Linux on amd64, and this is " + platform);
    }
  }

  /** True for the machine's root, and for the root of most containers. */
  public static boolean isRootOfManyIds() throws IOException {
    return Libc.call(Sys.GETEUID) == 0
        && Files.readString(Path.of("/proc/self/uid_map")).strip().matches("0\\s+\\d+\\s+\\d{5,}");
  }

  private static Supervisor startSupervisor(boolean useRoot, Unavailable unavailable)
      throws IOException {
    if (useRoot && isRootOfManyIds()) {
      try {
        return new Supervisor(true, unavailable);
      } catch (ErrnoException e) {
        // Root in a container often may not make namespaces, other than inside a user namespace.
        if (e.errno() != EPERM) {
          throw e;
        }
      }
    }
    return new Supervisor(false, unavailable);
  }

  private static RuntimeException cannotStart(Unavailable unavailable, String why) {
    return unavailable.because(
        "the host backend is not available: "
            + why
            + ". The emulator, which is the default backend, works everywhere");
  }

  private static Protections readProtections() {
    return new Protections(
        setting("hardlinks", 1),
        setting("symlinks", 1),
        setting("regular", 2),
        setting("fifos", 2));
  }

  private static int setting(String name, int usual) {
    try (InputStream in = Files.newInputStream(Path.of("/proc/sys/fs/protected_" + name))) {
      return Integer.parseInt(new String(in.readNBytes(16), UTF_8).strip());
    } catch (IOException e) {
      // Only root may read them on some kernels, and to a single user they make no difference.
      return usual;
    }
  }

  /** Tries the classic way out of a chroot, which would work if the JVM itself ran in one. */
  private void verifyConfinement() throws IOException {
    boolean confined = false;
    try (UnixSystem system = boot(SystemConfig.SCRIPT)) {
      UnixProcess process = system.init();
      Stat root = process.stat("/");
      process.mkdir("/inner", 0755);
      process.chroot("/inner");
      confined = process.stat("../".repeat(64)).isSameFile(root);
    } finally {
      if (!confined) {
        close();
      }
    }
    if (!confined) {
      throw new IOException("'..' leads out of them, as it does under chroot");
    }
  }

  public boolean isPrivileged() {
    return supervisor.isPrivileged();
  }

  public Protections protections() {
    return protections;
  }

  public static boolean isKernelCurrent() {
    Matcher version =
        Pattern.compile("(\\d+)\\.(\\d+)").matcher(System.getProperty("os.version", ""));
    return version.lookingAt()
        && Arrays.compare(
                new int[] {Integer.parseInt(version.group(1)), Integer.parseInt(version.group(2))},
                new int[] {6, 18})
            >= 0;
  }

  /** Makes what the file system of this name needs, and tries it. */
  public RootFileSystem prepare(String type) {
    if (type.equals("tmpfs")) {
      return RootFileSystem.TMPFS;
    }
    RootFileSystem root =
        type.equals("overlay") ? new Overlay(isPrivileged()) : DiskImage.format(type, supervisor);
    try {
      boot(SystemConfig.SCRIPT, root).close();
      return root;
    } catch (IllegalStateException e) {
      boolean unknown =
          e.getCause() instanceof ErrnoException cause && cause.errno() == Errno.ENODEV;
      throw supervisor.unavailable.because(
          "the host backend cannot mount "
              + type
              + ": "
              + (unknown ? "this kernel lacks it" : e.getMessage()));
    }
  }

  public UnixSystem boot(SystemConfig config) {
    return boot(config, RootFileSystem.TMPFS);
  }

  public UnixSystem boot(SystemConfig config, RootFileSystem root) {
    if (!config.protections().equals(Protections.DEFAULT)
        && !config.protections().equals(protections)) {
      throw supervisor.unavailable.because(
          "the script asks for other fs.protected_* settings than this machine's, which the host"
              + " backend never changes. The emulator runs with any");
    }
    if (config.hasStandardLayout() && !isPrivileged()) {
      throw supervisor.unavailable.needsRoot("the standard layout");
    }
    return Jail.start(supervisor, config, root);
  }

  @Override
  public void close() {
    supervisor.close();
  }
}
