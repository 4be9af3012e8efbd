package dev.inodium.conformance.host;

import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.StandardLayout;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import java.util.List;
import java.util.Set;

/** An overlay of two folders on a tmpfs, with the options that container runtimes choose. */
final class Overlay implements RootFileSystem {
  private static final String LOWER = Supervisor.ROOT + "/lower";
  private static final String UPPER = Supervisor.ROOT + "/upper";
  private static final String WORK = Supervisor.ROOT + "/work";

  /** The part of the standard layout that makes {@code /dev}, which no image holds. */
  private static final Set<String> FOR_DEVICES = Set.of("mount", "mknod", "remount");

  private final boolean privileged;

  Overlay(boolean privileged) {
    this.privileged = privileged;
  }

  @Override
  public void mount(Worker worker, MountOptions options) throws ErrnoException {
    makeLayers(worker);
    mountLayers(worker, options);
  }

  @Override
  public Remainder mountWithLayout(Worker worker, MountOptions options, UnixProcess observer)
      throws ErrnoException {
    makeLayers(worker);
    install(
        observer,
        (process, call) ->
            FOR_DEVICES.contains(call.name()) ? Result.ZERO : inLowerLayer(call).invoke(process));
    mountLayers(worker, options);
    return () ->
        install(
            observer,
            (process, call) ->
                FOR_DEVICES.contains(call.name()) || call.name().equals("umask")
                    ? call.invoke(process)
                    : Result.ZERO);
  }

  private static void install(UnixProcess observer, Interceptor part) throws ErrnoException {
    StandardLayout.install(part.around(observer, observer.system()));
  }

  private static Call inLowerLayer(Call call) {
    return call.paths().isEmpty()
        ? call
        : call.withArgument(0, PathName.of(LOWER + call.paths().get(0)));
  }

  private static void makeLayers(Worker worker) throws ErrnoException {
    TMPFS.mount(worker, MountOptions.DEFAULT);
    for (String folder : List.of(LOWER, UPPER, WORK)) {
      worker.call(Sys.MKDIRAT, AT_FDCWD, folder, 0755);
    }
  }

  private void mountLayers(Worker worker, MountOptions options) throws ErrnoException {
    worker.call(
        Sys.MOUNT,
        "inodium",
        Supervisor.ROOT,
        "overlay",
        Mounts.flags(options.flags(), false),
        "lowerdir="
            + LOWER
            + ",upperdir="
            + UPPER
            + ",workdir="
            + WORK
            + ",index=off,metacopy=off,xino=off"
            + (privileged ? ",redirect_dir=off" : ",userxattr"));
  }
}
