package dev.inodium.junit;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.nio.Inodium;
import dev.inodium.vfs.UnixProcess;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * Hands out a test's sandbox, and judges it afterwards. It has no state, so tests can run in
 * parallel.
 */
final class InMemoryExtension implements ParameterResolver, AfterEachCallback, AfterAllCallback {
  private static final Map<Class<?>, Function<Sandbox, Object>> BY_TYPE =
      Map.of(
          FileSystem.class,
          Sandbox::files,
          Path.class,
          sandbox -> sandbox.files().getPath("").toAbsolutePath(),
          UnixProcess.class,
          sandbox -> Inodium.processOf(sandbox.files()),
          Kernel.class,
          sandbox -> Inodium.kernelOf(sandbox.files()),
          Faults.class,
          Sandbox::faults);

  /** So that a constructor gets the file system of the test that it is run for. */
  @Override
  public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
    return ExtensionContextScope.TEST_METHOD;
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    Class<?> type = parameter.getParameter().getType();
    return BY_TYPE.containsKey(type)
        && !(type == Path.class
            && (parameter.isAnnotated(TempDir.class) || isParameterized(parameter)));
  }

  /** By name, since junit-jupiter-params may be absent. */
  private static boolean isParameterized(ParameterContext parameter) {
    Executable declaring = parameter.getDeclaringExecutable();
    return declaring instanceof Constructor<?>
        ? has(declaring.getDeclaringClass(), "ParameterizedClass")
        : has(declaring, "ParameterizedTest");
  }

  private static boolean has(AnnotatedElement element, String name) {
    return Stream.of(element.getAnnotations())
        .anyMatch(
            annotation ->
                annotation.annotationType().getName().equals("org.junit.jupiter.params." + name));
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return requireNonNull(BY_TYPE.get(parameter.getParameter().getType()))
        .apply(Sandbox.of(context));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Sandbox.existing(context)
        .ifPresent(
            sandbox -> sandbox.judge(context.getExecutionException(), hasAutoCloseFields(context)));
  }

  @Override
  public void afterAll(ExtensionContext context) {
    afterEach(context);
  }

  /** JUnit closes them after every callback that an extension can have. */
  private static boolean hasAutoCloseFields(ExtensionContext context) {
    return Stream.concat(
            context.getEnclosingTestClasses().stream(), context.getTestClass().stream())
        .anyMatch(type -> !AnnotationSupport.findAnnotatedFields(type, AutoClose.class).isEmpty());
  }
}
