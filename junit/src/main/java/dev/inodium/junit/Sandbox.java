package dev.inodium.junit;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.nio.Inodium;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;
import org.opentest4j.TestAbortedException;

/**
 * The file system of one test, or of one class's {@code @BeforeAll} methods, with a record of its
 * calls.
 */
@SuppressWarnings("deprecation") // CloseableResource is closed under every JUnit setting.
final class Sandbox implements ExtensionContext.Store.CloseableResource, AutoCloseable {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(Sandbox.class);
  private static final int MOST_FILES_SHOWN = 200;

  @InMemoryFiles
  private static final class Defaults {}

  /** Text to be shown with a failure. */
  private static final class State extends Exception {
    private static final long serialVersionUID = 1;

    State(String text) {
      super(text, null, false, false);
    }
  }

  private final InMemoryFiles settings;
  private final Recorder recorder = new Recorder();
  private final Faults faults = new Faults();
  private final FileSystem files;

  /**
   * JUnit may clean a temporary directory after it closes the sandbox, so the last to let go closes
   * the files.
   */
  private final AtomicInteger holders = new AtomicInteger(1);

  private final AtomicInteger temporaryDirectories = new AtomicInteger();
  private final Set<PathName> hidden = ConcurrentHashMap.newKeySet();
  private volatile boolean checksLeaksOnClose;

  private Sandbox(InMemoryFiles settings) {
    if (settings.capacity() < 0 || settings.uid() < 0 || settings.gid() < -1) {
      throw new ExtensionConfigurationException(
          "uid, gid and capacity cannot be negative in " + settings);
    }
    this.settings = settings;
    Kernel.Builder kernel =
        Kernel.builder()
            .config(
                SystemConfig.DEFAULT.withRoot(
                    SystemConfig.DEFAULT.root().withSize(settings.capacity())))
            .seed(settings.seed())
            .shuffledListings(settings.shuffledListings())
            .faults(faults)
            .intercept(this::answerUnlessHidden)
            .intercept(recorder);
    if (!settings.frozenClock()) {
      kernel.clock(InstantSource.system());
    }
    files =
        Inodium.newFileSystem(
            kernel.build(), settings.uid(), settings.gid() == -1 ? settings.uid() : settings.gid());
  }

  /** Keyed by the context, since a store also finds what its parents hold. */
  static Sandbox of(ExtensionContext context) {
    return context
        .getStore(NAMESPACE)
        .getOrComputeIfAbsent(
            context.getUniqueId(), id -> new Sandbox(settings(context)), Sandbox.class);
  }

  static Optional<Sandbox> existing(ExtensionContext context) {
    return Optional.ofNullable(
        context.getStore(NAMESPACE).get(context.getUniqueId(), Sandbox.class));
  }

  private static InMemoryFiles settings(ExtensionContext context) {
    return AnnotationSupport.findAnnotation(context.getElement(), InMemoryFiles.class)
        .or(() -> context.getParent().map(Sandbox::settings))
        .orElseGet(() -> Defaults.class.getAnnotation(InMemoryFiles.class));
  }

  FileSystem files() {
    return files;
  }

  Faults faults() {
    return faults;
  }

  Path holdWithTemporaryDirectory(ExtensionContext context) throws IOException {
    holders.incrementAndGet();
    Path directory = files.getPath("/tmp/junit-" + temporaryDirectories.incrementAndGet());
    // A store closes the newest value first, so this runs before JUnit deletes the directory.
    context
        .getStore(NAMESPACE)
        .put(directory, new Hiding(hidden, PathName.of(directory.toString())));
    return Files.createDirectory(
        directory,
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
  }

  /**
   * Tells JUnit that a temporary directory is gone, since it goes with the file system anyway.
   * Deleting it could fail for a mode, a mount or a process that the test has ended.
   */
  private record Hiding(Set<PathName> hidden, PathName directory)
      implements ExtensionContext.Store.CloseableResource, AutoCloseable {
    @Override
    public void close() {
      hidden.add(directory);
    }
  }

  private Result answerUnlessHidden(UnixProcess process, Call call) {
    return !hidden.isEmpty() && call.paths().stream().anyMatch(hidden::contains)
        ? new Result.Failure(Errno.ENOENT, "the test is over")
        : call.invoke(process);
  }

  /**
   * Adds the state to the test's failure, or fails a test that leaked or whose fault never came.
   *
   * @param moreWillClose whether JUnit has yet to close fields of the test
   */
  void judge(Optional<Throwable> failure, boolean moreWillClose) {
    // First, so that looking at the tree and cleaning up meet no fault.
    try {
      faults.close();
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
    List<Throwable> leaks = settings.allowLeaks() ? List.of() : recorder.leaks();
    if (!leaks.isEmpty()) {
      AssertionError error =
          new AssertionError(
              (leaks.size() == 1 ? "a descriptor was" : leaks.size() + " descriptors were")
                  + " never closed; close it, or set @InMemoryFiles(allowLeaks = true). "
                  + leaks.get(0).getMessage(),
              leaks.get(0));
      leaks.stream().skip(1).limit(9).forEach(error::addSuppressed);
      error.addSuppressed(state());
      throw error;
    }
  }

  private State state() {
    String calls = recorder.lastCalls();
    String tree;
    try (FileSystem asRoot = Inodium.viewOf(Inodium.kernelOf(files).init())) {
      tree = Trees.print(asRoot.getPath("/"), MOST_FILES_SHOWN);
    } catch (IOException | UncheckedIOException e) {
      tree = "cannot be read: " + e.getMessage() + "\n";
    }
    return new State("the file system when the test ended\n\n" + tree + "\n" + calls);
  }

  void release() throws IOException {
    if (holders.decrementAndGet() == 0) {
      files.close();
    }
  }

  @Override
  public void close() throws IOException {
    try {
      if (checksLeaksOnClose) {
        requireNoLeaks();
      }
    } finally {
      release();
    }
  }
}
