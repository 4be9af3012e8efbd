package dev.inodium.jqwik;

import dev.inodium.generator.Topic;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Narrows down a generated {@link CallSequence}. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.TYPE_USE})
public @interface CallOptions {
  /** What the sequences are about, each about one to three of these. By default all. */
  Topic[] topics() default {};

  /**
   * The most calls, counting those that set the scene. Without a bound there are 40 to a few
   * hundred.
   */
  int maxCalls() default Integer.MAX_VALUE;

  /**
   * If false, the calls keep to one user and make no devices, as the real kernel demands without
   * root.
   */
  boolean privileged() default true;
}
