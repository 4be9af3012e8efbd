package dev.inodium.jqwik;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Narrows down a generated {@link Fault}. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.TYPE_USE})
public @interface FaultOptions {

  /** The calls that go wrong, out of those that {@link Fault#arbitrary} lists. By default all. */
  String[] on() default {};

  /** The latest of a kind of call that goes wrong, counting from 1. */
  int maxNth() default Fault.USUAL_NTH;
}
