package dev.inodium.jqwik;

import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.reporting.ReportEntry;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.junit.platform.testkit.engine.EngineTestKit;

/** How a property that is meant to fail did so, with its smallest sample. */
record Failure(Throwable thrown, List<Object> sample, String report) {
  private static final ThreadLocal<Failure> LAST = new ThreadLocal<>();

  /** Keeps the failure of the property that it is on. */
  static final class Keep implements AroundPropertyHook {
    @Override
    public PropertyExecutionResult aroundProperty(
        PropertyLifecycleContext context, PropertyExecutor property) {
      PropertyExecutionResult result = property.execute();
      result
          .throwable()
          .ifPresent(
              thrown ->
                  LAST.set(
                      new Failure(thrown, result.falsifiedParameters().orElse(List.of()), "")));
      return result;
    }

    @Override
    public int aroundPropertyProximity() {
      return -5;
    }
  }

  static Failure of(Class<?> properties, String name) {
    LAST.remove();
    Method method =
        Stream.of(properties.getDeclaredMethods())
            .filter(each -> each.getName().equals(name))
            .findFirst()
            .orElseThrow();
    EngineExecutionResults results =
        EngineTestKit.engine("jqwik")
            .configurationParameter("jqwik.database", "")
            .configurationParameter("jqwik.reporting.usejunitplatform", "true")
            .selectors(DiscoverySelectors.selectMethod(properties, method))
            .execute();
    results.testEvents().assertStatistics(events -> events.started(1).failed(1));
    String report =
        results
            .allEvents()
            .reportingEntryPublished()
            .map(
                event ->
                    String.join(
                        "",
                        event.getRequiredPayload(ReportEntry.class).getKeyValuePairs().values()))
            .collect(Collectors.joining());
    return new Failure(LAST.get().thrown(), LAST.get().sample(), report);
  }
}
