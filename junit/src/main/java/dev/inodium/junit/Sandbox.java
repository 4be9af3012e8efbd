package dev.inodium.junit;

import static java.util.Objects.requireNonNull;

import dev.inodium.agent.Mount;
import dev.inodium.kernel.Faults;
import dev.inodium.nio.testkit.State;
import dev.inodium.vfs.PathName;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;
import org.opentest4j.TestAbortedException;

/** The files of one test, or of one class's {@code @BeforeAll} methods, and the verdict on them. */
@SuppressWarnings("deprecation") // CloseableResource is closed under every JUnit setting.
final class Sandbox implements ExtensionContext.Store.CloseableResource, AutoCloseable {
  static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(Sandbox.class);

  @InMemoryFiles
  private static final class Defaults {}

  final InMemoryFiles settings;

  /** The nearest class around that has a temporary directory. */
  private final @Nullable Sandbox enclosing;

  private final Caller caller;
  private final Disk disk;
  private final boolean isGuest;
  private final FileSystem files;
  private final AtomicInteger temporaryNumbers;
  private final Map<String, Mount> mounts = new ConcurrentHashMap<>();

  /**
   * JUnit may clean a temporary directory after it closes the sandbox, so the last to let go closes
   * the files.
   */
  private final AtomicInteger holders = new AtomicInteger(1);

  private volatile boolean hasTemporaryDirectory;
  private volatile boolean checksLeaksOnClose;

  Sandbox(ExtensionContext context, boolean isTest) {
    settings = settings(context);
    if (settings.capacity() < 0 || settings.uid() < 0 || settings.gid() < -1) {
      throw new ExtensionConfigurationException(
          "uid, gid and capacity cannot be negative in " + settings);
    }
    caller = new Caller(isTest, settings.allowLeaks());
    // A test that is being constructed may have only the context of its class.
    enclosing =
        withTemporaryDirectory(
                isTest && context.getTestMethod().isEmpty()
                    ? context
                    : context.getParent().orElseThrow())
            .orElse(null);
    temporaryNumbers = enclosing == null ? new AtomicInteger() : enclosing.temporaryNumbers;
    if (enclosing != null && enclosing.disk.suits(settings)) {
      isGuest = true;
      disk = enclosing.disk;
      try {
        files = disk.join(caller);
      } catch (IOException e) {
        throw new UncheckedIOException(
            "cannot give the test a place beside the @TempDir of its class", e);
      }
    } else {
      isGuest = false;
      disk =
          new Disk(
              settings,
              caller,
              context
                  .getConfigurationParameter(
                      "junit.jupiter.execution.parallel.enabled", Boolean::parseBoolean)
                  .orElse(false));
      files = disk.files;
    }
  }

  /** Keyed by the context, since a store also finds what its parents hold. */
  static Sandbox of(ExtensionContext context) {
    return context
        .getStore(NAMESPACE)
        .getOrComputeIfAbsent(
            context.getUniqueId(),
            id ->
                EarlySandbox.adopt(context)
                    .orElseGet(() -> new Sandbox(context, context.getTestMethod().isPresent())),
            Sandbox.class);
  }

  static Optional<Sandbox> existing(ExtensionContext context) {
    return Optional.ofNullable(
        context.getStore(NAMESPACE).get(context.getUniqueId(), Sandbox.class));
  }

  /** The context and those around it, from the inside out. */
  static Stream<ExtensionContext> outwards(ExtensionContext context) {
    return Stream.iterate(context, Objects::nonNull, inner -> inner.getParent().orElse(null));
  }

  static Optional<Sandbox> withTemporaryDirectory(ExtensionContext context) {
    return outwards(context)
        .flatMap(outer -> existing(outer).stream())
        .filter(sandbox -> sandbox.hasTemporaryDirectory)
        .findFirst();
  }

  static InMemoryFiles settings(ExtensionContext context) {
    return outwards(context)
        .flatMap(
            each ->
                AnnotationSupport.findAnnotation(each.getElement(), InMemoryFiles.class).stream())
        .findFirst()
        .orElseGet(() -> Defaults.class.getAnnotation(InMemoryFiles.class));
  }

  FileSystem files() {
    if (!isGuest) {
      disk.reserveWork();
    }
    return files;
  }

  Path workingDirectory() {
    return files().getPath("").toAbsolutePath();
  }

  Faults faults() {
    return caller.faults;
  }

  Path mountedWorkingDirectory() {
    return disk.mounted(workingDirectory());
  }

  Optional<Path> mountedAt(String directory) {
    return Optional.ofNullable(mounts.get(directory)).map(Mount::path);
  }

  Path mountAt(String directory) {
    Mount mount = Mount.at(Path.of(directory), files);
    mounts.put(directory, mount);
    return mount.path();
  }

  /** Must be matched by {@link #release}. */
  void hold() {
    holders.incrementAndGet();
  }

  Path newTemporaryDirectory(boolean mounted) throws IOException {
    Path directory = files.getPath("/tmp/junit-" + temporaryNumbers.incrementAndGet());
    PathName name = PathName.of(directory.toString());
    disk.addTemporaryDirectory(name);
    caller.directories.add(name);
    hasTemporaryDirectory = true;
    Files.createDirectory(
        directory,
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    return mounted ? disk.mounted(directory) : directory;
  }

  /**
   * Adds the state to the test's failure, or fails a test that leaked or whose fault never came.
   *
   * @param moreWillClose whether JUnit has yet to close fields of the test
   */
  void judge(Optional<Throwable> failure, boolean moreWillClose) {
    // First, so that cleaning up meets no fault.
    try {
      caller.faults.close();
    } catch (AssertionError neverFired) {
      if (failure.isEmpty()) {
        neverFired.addSuppressed(state());
        throw neverFired;
      }
    }
    if (failure.isPresent()) {
      if (!(failure.get() instanceof TestAbortedException)) {
        failure.get().addSuppressed(state());
      }
      return;
    }
    if (moreWillClose) {
      checksLeaksOnClose = true;
    } else {
      requireNoLeaks();
    }
  }

  private void requireNoLeaks() {
    Optional<AssertionError> leaks =
        settings.allowLeaks()
            ? Optional.empty()
            : disk.descriptors.leaksOf(caller, InMemoryFiles.class);
    if (leaks.isPresent()) {
      leaks.get().addSuppressed(state());
      throw leaks.get();
    }
  }

  private State state() {
    return State.of(
        disk.root(), isGuest ? visibleDirectories() : List.of(PathName.of("/")), caller.calls);
  }

  /** Leaves out those of the tests that run beside this one. */
  private List<PathName> visibleDirectories() {
    List<PathName> all = new ArrayList<>(caller.directories);
    if (isGuest) {
      all.addAll(requireNonNull(enclosing).visibleDirectories());
    }
    return all;
  }

  void release() throws IOException {
    if (holders.decrementAndGet() > 0) {
      return;
    }
    if (isGuest) {
      try {
        files.close();
      } finally {
        disk.leave(caller);
      }
    } else {
      disk.close();
    }
  }

  @Override
  public void close() throws IOException {
    Closeable letGo = this::release;
    Closeable unmountAll = () -> unmount(new ArrayList<>(mounts.values()));
    try (letGo;
        unmountAll) {
      if (checksLeaksOnClose) {
        requireNoLeaks();
      }
    }
  }

  /** All of them, even if one finds that the disk has changed. */
  private static void unmount(List<Mount> rest) {
    if (!rest.isEmpty()) {
      Mount first = rest.remove(0);
      try (first) {
        unmount(rest);
      }
    }
  }
}
