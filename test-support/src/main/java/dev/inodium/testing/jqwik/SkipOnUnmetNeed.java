package dev.inodium.testing.jqwik;

import dev.inodium.testing.UnmetNeed;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.AroundTryHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;
import net.jqwik.api.lifecycle.TryExecutionResult;
import net.jqwik.api.lifecycle.TryExecutor;
import net.jqwik.api.lifecycle.TryLifecycleContext;

/**
 * Ends a property at its first unmet need, and reports it as skipped. jqwik would take the need for
 * a rejected sample, and fail the property as exhausted. It finds this hook as a service.
 */
public final class SkipOnUnmetNeed implements AroundPropertyHook, AroundTryHook {
  private static final ThreadLocal<Throwable> UNMET = new ThreadLocal<>();

  @Override
  public TryExecutionResult aroundTry(
      TryLifecycleContext context, TryExecutor attempt, List<Object> parameters) {
    TryExecutionResult result;
    try {
      result = attempt.execute(parameters);
    } catch (UnmetNeed need) {
      result = TryExecutionResult.invalid(need);
    }
    Optional<Throwable> need = result.throwable().filter(UnmetNeed.class::isInstance);
    need.ifPresent(UNMET::set);
    return need.isPresent() ? TryExecutionResult.satisfied(true) : result;
  }

  @Override
  public PropertyExecutionResult aroundProperty(
      PropertyLifecycleContext context, PropertyExecutor property) {
    try {
      PropertyExecutionResult result = property.execute();
      Throwable need = UNMET.get();
      return need == null || result.status() == PropertyExecutionResult.Status.FAILED
          ? result
          : result.mapTo(PropertyExecutionResult.Status.ABORTED, need);
    } catch (UnmetNeed need) {
      return new Untried(PropertyExecutionResult.Status.ABORTED, Optional.of(need));
    } finally {
      UNMET.remove();
    }
  }

  @Override
  public PropagationMode propagateTo() {
    return PropagationMode.ALL_DESCENDANTS;
  }

  // Outside the methods that jqwik runs before a property and before a try.
  @Override
  public int aroundPropertyProximity() {
    return -100;
  }

  @Override
  public int aroundTryProximity() {
    return -100;
  }
}
