package dev.inodium.junit;

import java.io.File;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Asks for an in-memory directory that all Java code can reach, as an ordinary {@link Path}, a
 * {@link File} or a {@link String}. It is part of the test's file system, and so has the settings,
 * faults, leak check and report of {@link InMemoryFiles}. It needs the agent, which is attached if
 * the JVM allows; see {@link dev.inodium.agent.Mount}.
 */
@SuppressWarnings("exports") // Only JUnit creates the extension.
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
@ExtendWith(InMemoryExtension.class)
public @interface Mounted {
  /**
   * A directory to put in memory for the test, such as {@code /etc/myapp}. By default the test gets
   * its working directory, under a fresh path.
   */
  String value() default "";
}
