package dev.inodium.jqwik;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.tools.fault.Rule;
import dev.inodium.nio.Inodium;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.AroundTryHook;
import net.jqwik.api.lifecycle.LifecycleContext;
import net.jqwik.api.lifecycle.Lifespan;
import net.jqwik.api.lifecycle.ParameterResolutionContext;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;
import net.jqwik.api.lifecycle.ResolveParameterHook;
import net.jqwik.api.lifecycle.Store;
import net.jqwik.api.lifecycle.TryExecutionResult;
import net.jqwik.api.lifecycle.TryExecutor;
import net.jqwik.api.lifecycle.TryLifecycleContext;
import org.jspecify.annotations.Nullable;

/** Hands out the files of each try, and judges them afterwards. */
final class FreshFilesHook implements ResolveParameterHook, AroundTryHook, AroundPropertyHook {
  private static final Map<Class<?>, Function<TryFiles, Object>> BY_TYPE =
      Map.of(
          FileSystem.class, each -> each.files,
          Path.class, each -> each.files.getPath("").toAbsolutePath(),
          UnixProcess.class, each -> Inodium.processOf(each.files),
          Kernel.class, each -> Inodium.kernelOf(each.files),
          Faults.class, each -> each.faults);

  /** Outside the {@code @AfterTry} methods, which may close what the try opened. */
  private static final int PROXIMITY = -15;

  /** What the tries of one property share. */
  private static final class Run {
    @Nullable TryFiles current;
    boolean hadGeneratedFault;
    boolean generatedFaultFired;
  }

  private static Run run() {
    return Store.getOrCreate(Run.class, Lifespan.PROPERTY, Run::new).get();
  }

  @Override
  public Optional<ParameterSupplier> resolve(
      ParameterResolutionContext parameter, LifecycleContext context) {
    return Optional.ofNullable(BY_TYPE.get(parameter.parameter().getType()))
        .map(
            part ->
                aTry ->
                    part.apply(
                        filesOf(
                            aTry.orElseThrow(
                                () ->
                                    new IllegalStateException(
                                        "a file system lasts for one try, so only a property and"
                                            + " its @BeforeTry and @AfterTry methods can have "
                                            + parameter.parameter())))));
  }

  private static TryFiles filesOf(TryLifecycleContext context) {
    Run run = run();
    if (run.current == null) {
      run.current =
          new TryFiles(
              context
                  .findAnnotation(FreshFiles.class)
                  .orElseGet(() -> context.findAnnotationsInContainer(FreshFiles.class).get(0)));
    }
    return run.current;
  }

  @Override
  public TryExecutionResult aroundTry(
      TryLifecycleContext context, TryExecutor aTry, List<Object> parameters) throws IOException {
    Run run = run();
    try (TryFiles files = filesOf(context)) {
      TryExecutionResult result = aTry.execute(parameters);
      run.hadGeneratedFault |= parameters.stream().anyMatch(FreshFilesHook::holdsAFault);
      for (Rule rule : files.generated) {
        run.hadGeneratedFault = true;
        run.generatedFaultFired |= rule.hasActed();
      }
      if (result.status() == TryExecutionResult.Status.INVALID) {
        return result;
      }
      Optional<Throwable> failure =
          result.isFalsified()
              ? Optional.of(
                  result
                      .throwable()
                      .orElseGet(() -> new AssertionError("the property returned false")))
              : Optional.empty();
      return files.judge(failure).map(TryExecutionResult::falsified).orElse(result);
    } finally {
      run.current = null;
    }
  }

  private static boolean holdsAFault(@Nullable Object parameter) {
    return parameter instanceof Fault
        || (parameter instanceof Collection<?> many
            && many.stream().anyMatch(Fault.class::isInstance));
  }

  @Override
  public PropertyExecutionResult aroundProperty(
      PropertyLifecycleContext context, PropertyExecutor property) {
    Run run = run();
    PropertyExecutionResult result = property.execute();
    return result.status() == PropertyExecutionResult.Status.SUCCESSFUL
            && run.hadGeneratedFault
            && !run.generatedFaultFired
        ? result.mapToFailed(
            "no generated fault fired in any try; add it before the code under test runs, and name"
                + " calls that the code makes in @FaultOptions")
        : result;
  }

  @Override
  public int aroundTryProximity() {
    return PROXIMITY;
  }
}
