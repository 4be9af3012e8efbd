package dev.inodium.junit;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDirFactory;

/**
 * As {@link InMemoryTempDirFactory}, but a {@link Path} too is an ordinary one, on which {@link
 * Path#toFile} works. It needs the agent, as {@link Mounted} does.
 */
public final class MountedTempDirFactory implements TempDirFactory {
  private final InMemoryTempDirFactory directories = new InMemoryTempDirFactory();

  /** For JUnit. */
  public MountedTempDirFactory() {}

  @Override
  public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext context)
      throws IOException {
    return directories.create(context, true);
  }

  @Override
  public void close() throws IOException {
    directories.close();
  }
}
