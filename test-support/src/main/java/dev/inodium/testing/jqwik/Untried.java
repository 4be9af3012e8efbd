package dev.inodium.testing.jqwik;

import java.util.List;
import java.util.Optional;
import net.jqwik.api.lifecycle.FalsifiedSample;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.ShrunkFalsifiedSample;
import org.jspecify.annotations.Nullable;

/** The result of a property that ended before its first try. jqwik's API cannot make one. */
record Untried(Status status, Optional<Throwable> throwable) implements PropertyExecutionResult {
  @Override
  public PropertyExecutionResult mapTo(Status status, @Nullable Throwable throwable) {
    return new Untried(status, Optional.ofNullable(throwable));
  }

  @Override
  public Optional<String> seed() {
    return Optional.empty();
  }

  @Override
  public Optional<List<Object>> falsifiedParameters() {
    return Optional.empty();
  }

  @Override
  public int countChecks() {
    return 0;
  }

  @Override
  public int countTries() {
    return 0;
  }

  @Override
  public Optional<FalsifiedSample> originalSample() {
    return Optional.empty();
  }

  @Override
  public Optional<ShrunkFalsifiedSample> shrunkSample() {
    return Optional.empty();
  }
}
