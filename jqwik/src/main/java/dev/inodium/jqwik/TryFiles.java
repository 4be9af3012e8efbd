package dev.inodium.jqwik;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.tools.fault.GeneratedRules;
import dev.inodium.kernel.tools.fault.Rule;
import dev.inodium.nio.Inodium;
import dev.inodium.nio.jdk.Unobserved;
import dev.inodium.nio.testkit.DiskSettings;
import dev.inodium.nio.testkit.OpenDescriptors;
import dev.inodium.nio.testkit.RecentCalls;
import dev.inodium.nio.testkit.State;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** The file system of one try, and the verdict on it. */
final class TryFiles implements Interceptor, AutoCloseable {
  final Faults faults = new Faults();
  final List<Rule> generated = new CopyOnWriteArrayList<>();
  final FileSystem files;

  private final FreshFiles settings;
  private final RecentCalls calls = new RecentCalls();
  private final OpenDescriptors<TryFiles> descriptors;
  private final WaitLimit waits;

  TryFiles(FreshFiles settings) {
    if (settings.capacity() < 0
        || settings.uid() < 0
        || settings.gid() < -1
        || settings.maxWaitMillis() < 0) {
      throw new IllegalArgumentException(
          "uid, gid, capacity and maxWaitMillis cannot be negative in " + settings);
    }
    this.settings = settings;
    this.descriptors = new OpenDescriptors<>(keeper -> settings.allowLeaks());
    GeneratedRules.judgeBy(faults, generated::add);
    this.waits = new WaitLimit(settings.maxWaitMillis());
    files =
        new DiskSettings(
                settings.uid(),
                settings.gid(),
                settings.capacity(),
                settings.seed(),
                settings.shuffledListings(),
                settings.frozenClock())
            .newFileSystem(faults, this);
  }

  @Override
  public Result intercept(UnixProcess process, Call call) {
    Result result = waits.intercept(process, call);
    calls.add(process, call, result);
    descriptors.note(this, process, call, result);
    return result;
  }

  /** The try's failure with the state added: its own, or a wait, an idle fault or a leak. */
  Optional<Throwable> judge(Optional<Throwable> own) {
    // First, so that the report meets no fault.
    Optional<AssertionError> idle = Optional.empty();
    try {
      faults.close();
    } catch (AssertionError neverFired) {
      idle = Optional.of(neverFired);
    }
    Optional<Throwable> failure =
        Stream.of(waits.failure(), own, idle)
            .<Throwable>flatMap(Optional::stream)
            .findFirst()
            .or(
                () ->
                    settings.allowLeaks()
                        ? Optional.empty()
                        : descriptors.leaksOf(this, FreshFiles.class));
    failure.ifPresent(
        thrown ->
            thrown.addSuppressed(
                State.of(
                    Unobserved.of(Inodium.kernelOf(files).init()),
                    List.of(PathName.of("/")),
                    calls)));
    return failure;
  }

  @Override
  public void close() throws IOException {
    waits.close();
    files.close();
  }
}
