package dev.inodium.junit;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.nio.Inodium;
import dev.inodium.vfs.UnixProcess;
import java.io.File;
import java.lang.annotation.Annotation;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * Hands out a test's sandbox, and judges it afterwards. It has no state, so tests can run in
 * parallel.
 */
final class InMemoryExtension
    implements ParameterResolver, BeforeEachCallback, AfterEachCallback, AfterAllCallback {
  private static final Map<Class<?>, Function<Sandbox, Object>> BY_TYPE =
      Map.of(
          FileSystem.class,
          Sandbox::files,
          Path.class,
          Sandbox::workingDirectory,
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
    return (parameter.isAnnotated(Mounted.class)
            || (BY_TYPE.containsKey(parameter.getParameter().getType()) && isEnabled(context)))
        && !ForeignParameters.isForeign(parameter, context);
  }

  /** {@link Mounted} alone registers this extension too, and asks for nothing else. */
  private static boolean isEnabled(ExtensionContext context) {
    return Sandbox.outwards(context)
        .anyMatch(each -> AnnotationSupport.isAnnotated(each.getElement(), InMemoryFiles.class));
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    Sandbox sandbox =
        EarlySandbox.isNeeded(parameter, context)
            ? EarlySandbox.of(parameter, context)
            : Sandbox.of(context);
    Class<?> type = parameter.getParameter().getType();
    Optional<Mounted> mounted = parameter.findAnnotation(Mounted.class);
    if (mounted.isEmpty()) {
      return requireNonNull(BY_TYPE.get(type)).apply(sandbox);
    }
    if (type != Path.class && type != File.class && type != String.class) {
      throw new ParameterResolutionException(
          "@Mounted goes on a Path, a File or a String, and not on " + parameter.getParameter());
    }
    String wanted = mounted.get().value();
    Path directory =
        mount(
            wanted.isEmpty() ? "" : Path.of(wanted).toAbsolutePath().normalize().toString(),
            sandbox,
            context);
    return type == Path.class
        ? directory
        : type == File.class ? directory.toFile() : directory.toString();
  }

  /** A directory that the class has mounted is there for its tests too. */
  private static Path mount(String directory, Sandbox sandbox, ExtensionContext context) {
    return directory.isEmpty()
        ? sandbox.mountedWorkingDirectory()
        : Stream.concat(
                Stream.of(sandbox),
                Sandbox.outwards(context).flatMap(each -> Sandbox.existing(each).stream()))
            .flatMap(each -> each.mountedAt(directory).stream())
            .findFirst()
            .orElseGet(() -> sandbox.mountAt(directory));
  }

  /** A test that uses only what its constructor or its class was given has to be judged too. */
  @Override
  public void beforeEach(ExtensionContext context) {
    if (EarlySandbox.isWaiting(context) || Sandbox.withTemporaryDirectory(context).isPresent()) {
      Sandbox.of(context);
    }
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
    // By name, since JUnit 5.10 lacks it.
    return ForeignParameters.type("org.junit.jupiter.api.AutoClose")
        .filter(
            autoClose ->
                Sandbox.outwards(context)
                    .flatMap(each -> each.getTestClass().stream())
                    .anyMatch(
                        type ->
                            !AnnotationSupport.findAnnotatedFields(
                                    type, autoClose.asSubclass(Annotation.class))
                                .isEmpty()))
        .isPresent();
  }
}
