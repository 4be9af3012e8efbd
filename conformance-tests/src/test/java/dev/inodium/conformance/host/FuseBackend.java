package dev.inodium.conformance.host;

import static dev.inodium.vfs.MountFlags.MS_DEV;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Function;
import com.sun.jna.Platform;
import dev.inodium.conformance.Backend;
import dev.inodium.fuse.protocol.Device;
import dev.inodium.fuse.server.Caching;
import dev.inodium.fuse.server.Server;
import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;

/**
 * The real kernel, with Inodium's FUSE server as the root file system of each jail. The jail's
 * worker mounts it, so it is in no other namespace.
 */
final class FuseBackend implements Backend {
  private static final int DEVICE_FD = 101;
  private static final long PIDFD_OPEN = 434;
  private static final long PIDFD_GETFD = 438;
  private static final String OPTIONS =
      "fd=" + DEVICE_FD + ",rootmode=40000,user_id=0,group_id=0,default_permissions,allow_other";

  private interface OnFuse extends RootFileSystem {
    @Override
    default boolean isFuse() {
      return true;
    }
  }

  private final Host host;

  FuseBackend(Host host) {
    this.host = host;
  }

  @Override
  public UnixSystem boot(SystemConfig config) {
    MountOptions root =
        config.root().withFlags(config.root().flags().without(MS_RDONLY).or(MS_DEV));
    Kernel kernel =
        Kernel.builder()
            .config(SystemConfig.DEFAULT.withRoot(root))
            .clock(InstantSource.system())
            .build();
    return Jail.start(
        host.supervisor,
        config,
        (OnFuse)
            (worker, options) -> {
              worker.call(
                  Sys.MKNODAT,
                  AT_FDCWD,
                  "/fuse",
                  Mode.of(FileType.CHARACTER_DEVICE, 0600),
                  Structs.device(10, 229));
              worker.openAs(DEVICE_FD, "/fuse", O_RDWR);
              worker.call(Sys.UNLINKAT, AT_FDCWD, "/fuse", 0);
              worker.call(
                  Sys.MOUNT,
                  "inodium",
                  Supervisor.ROOT,
                  "fuse",
                  Mounts.flags(config.root().flags(), false),
                  OPTIONS);
              Server.of(new Device(takeDevice()), kernel.init(), Caching.FULL, 0, 0);
              worker.call(Sys.CLOSE, DEVICE_FD);
            });
  }

  /** The worker is in another pid namespace, and is known by the descriptor that it holds. */
  private static int takeDevice() {
    long pid =
        ProcessHandle.current()
            .descendants()
            .mapToLong(ProcessHandle::pid)
            .filter(each -> Files.isSymbolicLink(Path.of("/proc/" + each + "/fd/" + DEVICE_FD)))
            .findFirst()
            .orElseThrow();
    Function syscall = Function.getFunction(Platform.C_LIBRARY_NAME, "syscall");
    long process = syscall.invokeLong(new Object[] {PIDFD_OPEN, pid, 0L});
    long device = syscall.invokeLong(new Object[] {PIDFD_GETFD, process, (long) DEVICE_FD, 0L});
    dev.inodium.fuse.protocol.Libc.close((int) process);
    assertThat(device).as("pidfd_getfd").isNotNegative();
    return (int) device;
  }
}
