package dev.inodium.jqwik;

import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import net.jqwik.api.Shrinkable;
import net.jqwik.api.ShrinkingDistance;

/**
 * A value that shrinks by a list of simpler ones.
 *
 * @param weight one number, since jqwik asks that no dimension of a distance grow
 */
record Shrinking<T>(T value, Function<T, Stream<T>> simpler, ToLongFunction<T> weight)
    implements Shrinkable<T> {
  @Override
  public Stream<Shrinkable<T>> shrink() {
    long present = weight.applyAsLong(value);
    return simpler
        .apply(value)
        .filter(other -> weight.applyAsLong(other) < present)
        .map(other -> new Shrinking<>(other, simpler, weight));
  }

  @Override
  public ShrinkingDistance distance() {
    return ShrinkingDistance.of(weight.applyAsLong(value));
  }
}
