package dev.inodium.jqwik;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Narrows down a generated {@link FileTree}. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.TYPE_USE})
public @interface TreeOptions {
  /** The most names in the tree, of any type: up to 10,000. */
  int maxFiles() default TreeArbitrary.USUAL_FILES;

  /** The most names in a path: from 1 to 100. */
  int maxDepth() default TreeArbitrary.USUAL_DEPTH;

  /** The most bytes in a file, up to 1 GiB. Only sparse files have more than 10,000. */
  long maxFileSize() default TreeArbitrary.USUAL_SIZE;

  /** What the tree never has, not even while it shrinks. */
  TreeFeature[] without() default {};
}
