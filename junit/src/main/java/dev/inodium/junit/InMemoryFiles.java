package dev.inodium.junit;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.UnixProcess;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Gives each test a file system of its own. A parameter of the test, of its constructor, or of a
 * {@code @BeforeEach} or {@code @AfterEach} method receives it by type: the {@link FileSystem}, its
 * working directory as a {@link Path}, its {@link UnixProcess}, its {@link Kernel}, or its {@link
 * Faults}. Parameters that a source fills, or that have an annotation of another extension, are
 * left alone. For code that needs a {@code File} there is {@link Mounted}.
 *
 * <p>A test fails if it leaves a descriptor open, or has a fault that never fired. The failure of a
 * test method carries the tree and the last calls as a suppressed exception. The annotation nearest
 * to the test decides all the settings.
 */
@SuppressWarnings("exports") // Only JUnit creates the extension.
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(InMemoryExtension.class)
public @interface InMemoryFiles {
  /**
   * The user, who owns {@code /} and {@code /work}. With 0 the test passes every permission check.
   */
  int uid() default 1000;

  /** The user's group. By default it has the user's number. */
  int gid() default -1;

  /**
   * Room for this many bytes of data, rounded up to pages of 4096, to test a full disk. 0 sets no
   * limit.
   */
  long capacity() default 0;

  /** Decides the order of shuffled listings. */
  long seed() default 0;

  /** Lists directories in an order that the seed decides, to catch code that depends on one. */
  boolean shuffledListings() default false;

  /**
   * Stops the clock at the start of 2025, until {@link Kernel#advance} moves it, to test code that
   * reads time stamps.
   */
  boolean frozenClock() default false;

  /** Lets a test end with descriptors open, for code that keeps them on purpose. */
  boolean allowLeaks() default false;
}
