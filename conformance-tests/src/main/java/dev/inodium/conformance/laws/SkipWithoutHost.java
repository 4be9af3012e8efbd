package dev.inodium.conformance.laws;

import dev.inodium.conformance.HostUnavailableException;
import java.util.Optional;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/**
 * Turns a failure for want of the real kernel into a loud skip, unless {@code inodium.requireHost}
 * is set.
 */
final class SkipWithoutHost implements AroundPropertyHook {
  @Override
  public PropertyExecutionResult aroundProperty(
      PropertyLifecycleContext context, PropertyExecutor property) {
    PropertyExecutionResult result = property.execute();
    Optional<Throwable> lack =
        result.throwable().filter(HostUnavailableException.class::isInstance);
    if (lack.isEmpty() || Boolean.getBoolean("inodium.requireHost")) {
      return result;
    }
    System.err.println("SKIPPED " + context.extendedLabel() + ": " + lack.get().getMessage());
    return result.mapTo(PropertyExecutionResult.Status.ABORTED, lack.get());
  }

  // Outside jqwik's own hooks, which would record the failure.
  @Override
  public int aroundPropertyProximity() {
    return -100;
  }
}
