package dev.inodium.junit;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Parameter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDirFactory;

/**
 * Puts {@code @TempDir} directories into memory, in the same file system that {@link InMemoryFiles}
 * gives the test. Name it in the annotation, or for all tests in the property {@code
 * junit.jupiter.tempdir.factory.default}. A {@link File} needs the agent, as {@link Mounted} does.
 */
public final class InMemoryTempDirFactory implements TempDirFactory {
  private final List<Sandbox> held = new CopyOnWriteArrayList<>();

  /** For JUnit. */
  public InMemoryTempDirFactory() {}

  @Override
  public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext context)
      throws IOException {
    AnnotatedElement annotated = element.getAnnotatedElement();
    Class<?> type =
        annotated instanceof Field field ? field.getType() : ((Parameter) annotated).getType();
    return create(context, type == File.class);
  }

  Path create(ExtensionContext context, boolean mounted) throws IOException {
    Sandbox sandbox = Sandbox.of(context);
    sandbox.hold();
    held.add(sandbox);
    return sandbox.newTemporaryDirectory(mounted);
  }

  @Override
  public void close() throws IOException {
    for (Sandbox sandbox : held) {
      sandbox.release();
    }
    held.clear();
  }
}
