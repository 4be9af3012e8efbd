package dev.inodium.jqwik;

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
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.PropagationMode;

/**
 * Gives each try of a property a file system of its own, also while it shrinks. A parameter without
 * {@code @ForAll}, of the property or of a {@code @BeforeTry} or {@code @AfterTry} method, receives
 * it by type: the {@link FileSystem}, its working directory as a {@link Path}, its {@link
 * UnixProcess}, its {@link Kernel}, or its {@link Faults}.
 *
 * <p>A try fails if it leaves a descriptor open, has a fault of its own that never fired, or waits
 * too long in a call. A failure carries the tree and the last calls as a suppressed exception. The
 * annotation nearest to the property decides all the settings.
 */
@SuppressWarnings("exports") // Only jqwik creates the hook.
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@AddLifecycleHook(value = FreshFilesHook.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
public @interface FreshFiles {
  /** The user, who owns {@code /} and {@code /work}. With 0 every permission check passes. */
  int uid() default 1000;

  /** The user's group. By default it has the user's number. */
  int gid() default -1;

  /** Room for this many bytes of data, rounded up to pages of 4096. 0 sets no limit. */
  long capacity() default 0;

  /** Decides the order of shuffled listings. */
  long seed() default 0;

  /** Lists directories in an order that the seed decides, to catch code that depends on one. */
  boolean shuffledListings() default false;

  /** Stops the clock at the start of 2025, until {@link Kernel#advance} moves it. */
  boolean frozenClock() default false;

  /** Lets a try end with descriptors open, for code that keeps them on purpose. */
  boolean allowLeaks() default false;

  /**
   * How long a call may wait, as opening a FIFO does for its other end, before its process is ended
   * and the try fails. 0 sets no limit.
   */
  long maxWaitMillis() default 500;
}
