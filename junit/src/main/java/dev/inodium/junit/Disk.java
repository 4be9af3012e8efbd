package dev.inodium.junit;

import dev.inodium.agent.Mount;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.tools.fault.Injector;
import dev.inodium.nio.Inodium;
import dev.inodium.nio.jdk.Unobserved;
import dev.inodium.nio.provider.Login;
import dev.inodium.nio.testkit.DiskSettings;
import dev.inodium.nio.testkit.OpenDescriptors;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One kernel. It belongs to a test, or to a class and the tests that share its {@code @TempDir}. It
 * hands each call to the test that made it.
 */
final class Disk implements Interceptor {
  private static final PathName WORK = PathName.of("/work");

  final FileSystem files;
  final OpenDescriptors<Caller> descriptors = new OpenDescriptors<>(caller -> caller.allowsLeaks);

  private final DiskSettings settings;
  private final Caller owner;
  private final boolean parallel;

  /** The newest first. */
  private final Deque<Caller> guests = new ConcurrentLinkedDeque<>();

  private final Set<PathName> temporaryDirectories = ConcurrentHashMap.newKeySet();
  private final Set<PathName> workingDirectories = new HashSet<>();
  private Set<Path> beforeTests = Set.of();
  private @Nullable Mount mount;

  Disk(InMemoryFiles settings, Caller owner, boolean parallel) {
    this.settings = diskOf(settings);
    this.owner = owner;
    this.parallel = parallel;
    files = this.settings.newFileSystem(owner.faults, this);
    owner.pid = Inodium.processOf(files).pid();
  }

  /** Whether a test with these settings would get a disk like this one. */
  boolean suits(InMemoryFiles other) {
    return settings.equals(diskOf(other));
  }

  private static DiskSettings diskOf(InMemoryFiles test) {
    return new DiskSettings(
        test.uid(),
        test.gid(),
        test.capacity(),
        test.seed(),
        test.shuffledListings(),
        test.frozenClock());
  }

  @Override
  public Result intercept(UnixProcess process, Call call) {
    if (isCleanUp(call)) {
      return new Result.Failure(Errno.ENOENT, "the test is over");
    }
    Caller keeper = guests.isEmpty() ? owner : keeperOf(process, call);
    Caller caller = keeper.isTest ? keeper : runningTest().orElse(keeper);
    Interceptor faults = caller.injector;
    Result result = faults == null ? call.invoke(process) : faults.intercept(process, call);
    caller.calls.add(process, call, result);
    descriptors.note(keeper, process, call, result);
    return result;
  }

  /**
   * JUnit is told that a temporary directory is gone, since deleting it could fail for a mode, a
   * mount or a process that the test has ended. No callback comes just before that on all versions,
   * so the stack has to tell.
   */
  private boolean isCleanUp(Call call) {
    return !temporaryDirectories.isEmpty()
        && call.paths().stream().anyMatch(temporaryDirectories::contains)
        && StackWalker.getInstance()
            .walk(
                frames ->
                    frames.anyMatch(
                        frame ->
                            frame.getMethodName().equals("close")
                                && frame
                                    .getClassName()
                                    .startsWith(
                                        "org.junit.jupiter.engine.extension.TempDirectory")));
  }

  /** Who must close what the call opens: a class may keep files in its directory across tests. */
  private Caller keeperOf(UnixProcess process, Call call) {
    Optional<Caller> byProcess =
        Stream.concat(guests.stream(), Stream.of(owner))
            .filter(each -> each.pid == process.pid())
            .findFirst();
    return byProcess
        .filter(each -> each.isTest)
        .or(
            () ->
                guests.stream()
                    .filter(guest -> call.paths().stream().anyMatch(guest::owns))
                    .findFirst())
        .or(() -> descriptors.keeperOf(process, call))
        .or(() -> byProcess)
        .or(this::runningTest)
        .orElse(owner);
  }

  /** The test on this thread, or else the only one that can be running. */
  private Optional<Caller> runningTest() {
    return guests.stream()
        .filter(guest -> guest.isTest && (!parallel || guest.thread == Thread.currentThread()))
        .findFirst();
  }

  /** Keeps {@code /work} for the owner, once that has seen it. */
  synchronized void reserveWork() {
    workingDirectories.add(WORK);
  }

  /** Gives the guest a process, in an empty working directory. */
  synchronized FileSystem join(Caller guest) throws IOException {
    if (guest.isTest && guests.stream().noneMatch(other -> other.isTest)) {
      beforeTests = topEntries();
    }
    PathName directory = WORK;
    for (int number = 2; !workingDirectories.add(directory); number++) {
      directory = PathName.of(WORK + "-" + number);
    }
    UnixProcess root = root();
    if (!root.exists(directory)) {
      root.mkdir(directory, Mode.of(0755));
    }
    root.chown(directory, settings.uid(), settings.gid());
    root.chmod(directory, Mode.of(0755));
    guest.directories.add(directory);
    guest.injector =
        Injector.of(
            guest.faults, Internals.of(Inodium.kernelOf(files)), settings.seed(), note -> {});
    guests.addFirst(guest);
    FileSystem view = Login.sibling(files, directory, settings.uid(), settings.gid());
    guest.pid = Inodium.processOf(view).pid();
    return view;
  }

  /** Removes the guest's files, and after the last test whatever tests have left elsewhere. */
  synchronized void leave(Caller guest) throws IOException {
    guests.remove(guest);
    descriptors.forget(guest);
    FileSystem asRoot = Inodium.viewOf(root());
    for (PathName directory : guest.directories) {
      // The owner's process is in /work, so that stays.
      if (erase(asRoot.getPath(directory.toString()), !directory.equals(WORK))) {
        workingDirectories.remove(directory);
      }
      temporaryDirectories.remove(directory);
    }
    if (guest.isTest && guests.stream().noneMatch(other -> other.isTest)) {
      for (Path entry : topEntries()) {
        PathName name = PathName.of(entry.toString());
        if (!beforeTests.contains(entry)
            && !temporaryDirectories.contains(name)
            && !workingDirectories.contains(name)) {
          erase(asRoot.getPath(entry.toString()), true);
        }
      }
    }
  }

  /** As paths of the owner, which are equal from one call to the next. */
  private Set<Path> topEntries() throws IOException {
    Set<Path> entries = new HashSet<>();
    for (String directory : List.of("/", "/tmp")) {
      for (Bytes name : root().listdir(directory)) {
        entries.add(files.getPath(directory, name.text()));
      }
    }
    return entries;
  }

  /** Says whether it could, which it cannot if a test has mounted something there. */
  private static boolean erase(Path top, boolean itself) {
    try (Stream<Path> tree = Files.walk(top)) {
      for (Path file : tree.skip(itself ? 0 : 1).sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
      return true;
    } catch (IOException | UncheckedIOException e) {
      return false;
    }
  }

  /** Its calls meet no fault, and are in no report. */
  UnixProcess root() {
    return Unobserved.of(Inodium.kernelOf(files).init());
  }

  void addTemporaryDirectory(PathName directory) {
    temporaryDirectories.add(directory);
  }

  /** The name that a directory has in the JVM's default file system. */
  synchronized Path mounted(Path directory) {
    if (mount == null) {
      mount = Mount.fresh(files);
    }
    return mount.path().resolveSibling(directory.toString().substring(1));
  }

  synchronized void close() throws IOException {
    try (files) {
      if (mount != null) {
        mount.close();
      }
    }
  }
}
