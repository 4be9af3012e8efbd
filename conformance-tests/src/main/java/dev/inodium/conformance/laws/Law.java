package dev.inodium.conformance.laws;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import net.jqwik.api.Property;

/** A property that is seeded, so that it passes or fails alike on every run, and quick. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@Property(seed = Law.SEED, tries = 25)
@interface Law {
  String SEED = "1969";
}
