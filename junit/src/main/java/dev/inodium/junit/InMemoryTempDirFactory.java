package dev.inodium.junit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDirFactory;

/**
 * Puts {@code @TempDir} directories into memory, in the same file system that {@link InMemoryFiles}
 * gives the test. Name it in the annotation, or for all tests in the property {@code
 * junit.jupiter.tempdir.factory.default}.
 */
public final class InMemoryTempDirFactory implements TempDirFactory {
  private final List<Sandbox> held = new CopyOnWriteArrayList<>();

  /** For JUnit. */
  public InMemoryTempDirFactory() {}

  @Override
  public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext context)
      throws IOException {
    Sandbox sandbox = Sandbox.of(context);
    held.add(sandbox);
    return sandbox.holdWithTemporaryDirectory(context);
  }

  @Override
  public void close() throws IOException {
    for (Sandbox sandbox : held) {
      sandbox.release();
    }
    held.clear();
  }
}
