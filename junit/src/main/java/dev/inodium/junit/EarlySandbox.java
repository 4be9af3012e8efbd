package dev.inodium.junit;

import static org.junit.jupiter.api.TestInstance.Lifecycle.PER_CLASS;

import java.lang.reflect.Constructor;
import java.lang.reflect.Parameter;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;

/**
 * Before JUnit 5.12, a constructor is resolved before its test is known. Its sandbox waits here for
 * the test, which comes next on the same thread.
 */
final class EarlySandbox {
  private final Sandbox sandbox;
  private final ExtensionContext ofClass;
  private final Set<Parameter> resolved = new HashSet<>();

  private EarlySandbox(ExtensionContext ofClass) {
    this.sandbox = new Sandbox(ofClass, true);
    this.ofClass = ofClass;
  }

  /** Whether the parameter is resolved for one test, in the context of its class. */
  static boolean isNeeded(ParameterContext parameter, ExtensionContext context) {
    return parameter.getDeclaringExecutable() instanceof Constructor<?>
        && context.getTestMethod().isEmpty()
        && context.getTestInstanceLifecycle().orElse(PER_CLASS) != PER_CLASS;
  }

  static Sandbox of(ParameterContext parameter, ExtensionContext context) {
    EarlySandbox early = take(context);
    // A test that is disabled has been constructed all the same.
    if (early == null || !early.isFor(context) || !early.resolved.add(parameter.getParameter())) {
      early = new EarlySandbox(context);
      early.resolved.add(parameter.getParameter());
    }
    store(context).put(Thread.currentThread(), early);
    return early.sandbox;
  }

  static boolean isWaiting(ExtensionContext context) {
    return store(context).get(Thread.currentThread()) != null;
  }

  static Optional<Sandbox> adopt(ExtensionContext test) {
    EarlySandbox early = test.getTestMethod().isPresent() ? take(test) : null;
    if (early == null || !early.isFor(test)) {
      return Optional.empty();
    }
    if (!early.sandbox.settings.equals(Sandbox.settings(test))) {
      throw new ExtensionConfigurationException(
          "before JUnit 5.12, a test cannot have @InMemoryFiles settings of its own if its"
              + " constructor takes the file system; take that in a @BeforeEach method");
    }
    return Optional.of(early.sandbox);
  }

  private boolean isFor(ExtensionContext context) {
    return Sandbox.outwards(context).anyMatch(ofClass::equals);
  }

  private static @Nullable EarlySandbox take(ExtensionContext context) {
    return store(context).remove(Thread.currentThread(), EarlySandbox.class);
  }

  private static ExtensionContext.Store store(ExtensionContext context) {
    return context.getRoot().getStore(Sandbox.NAMESPACE);
  }
}
