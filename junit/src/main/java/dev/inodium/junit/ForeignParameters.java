package dev.inodium.junit;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * Recognises parameters that another extension will resolve, since JUnit fails a test if two
 * resolvers claim one. The types of junit-jupiter-params are reached by name: it may be absent, and
 * its versions differ.
 */
final class ForeignParameters {
  private static final String PARAMS = "org.junit.jupiter.params.";
  private static final Pattern HARMLESS = Pattern.compile("Mounted|Nullable|No[nt][Nn]ull");

  private ForeignParameters() {}

  static boolean isForeign(ParameterContext parameter, ExtensionContext context) {
    return Stream.of(parameter.getParameter().getAnnotations())
            .anyMatch(
                annotation ->
                    !HARMLESS.matcher(annotation.annotationType().getSimpleName()).matches())
        || isFromSource(parameter, context);
  }

  /**
   * A source fills the first parameters, up to an aggregator or for as many arguments as it has.
   */
  private static boolean isFromSource(ParameterContext parameter, ExtensionContext context) {
    Executable declaring = parameter.getDeclaringExecutable();
    if (!takesArguments(declaring)) {
      return false;
    }
    Parameter[] all = declaring.getParameters();
    for (int i = 0; i < all.length; i++) {
      if (all[i].getType().getName().equals(PARAMS + "aggregator.ArgumentsAccessor")
          || isAnnotated(all[i], PARAMS + "aggregator.AggregateWith")) {
        return parameter.getIndex() < i;
      }
    }
    Class<?> owner = declaring.getDeclaringClass();
    boolean afterOuter =
        declaring instanceof Constructor<?>
            && owner.isMemberClass()
            && !Modifier.isStatic(owner.getModifiers());
    try {
      return parameter.getIndex() - (afterOuter ? 1 : 0) < countArguments(declaring, context);
    } catch (ReflectiveOperationException | InaccessibleObjectException unknown) {
      // Of the types that are asked for here, a source most often gives a Path.
      return parameter.getParameter().getType() == Path.class
          && !parameter.isAnnotated(Mounted.class);
    }
  }

  private static boolean takesArguments(Executable declaring) {
    return declaring instanceof Constructor<?>
        ? isAnnotated(declaring.getDeclaringClass(), PARAMS + "ParameterizedClass")
        : Stream.of(
                "ParameterizedTest",
                "BeforeParameterizedClassInvocation",
                "AfterParameterizedClassInvocation")
            .anyMatch(name -> isAnnotated(declaring, PARAMS + name));
  }

  private static int countArguments(Executable declaring, ExtensionContext context)
      throws ReflectiveOperationException {
    Optional<Class<?>> info =
        type(PARAMS + "ParameterInfo").or(() -> type(PARAMS + "support.ParameterInfo"));
    if (info.isEmpty()) {
      return countBeforeJunit513(context);
    }
    for (ExtensionContext each : Sandbox.outwards(context).toList()) {
      Object found = info.get().getMethod("get", ExtensionContext.class).invoke(null, each);
      if (found != null
          && (declaring instanceof Method
              || declaring.equals(ask(info.get(), found, "getDeclarations", "getSourceElement")))) {
        return (Integer) ask(info.get(), found, "getArguments", "size");
      }
    }
    // The class takes its arguments in fields.
    return 0;
  }

  private static Object ask(Class<?> type, Object receiver, String getter, String thenGetter)
      throws ReflectiveOperationException {
    Method first = type.getMethod(getter);
    return first.getReturnType().getMethod(thenGetter).invoke(first.invoke(receiver));
  }

  /** Those versions tell an extension nothing, but their fields will not change any more. */
  private static int countBeforeJunit513(ExtensionContext context)
      throws ReflectiveOperationException {
    Object invocation = field(field(context, "testDescriptor"), "invocationContext");
    Object arguments = field(invocation, "arguments");
    return ((Object[])
            (arguments instanceof Object[] ? arguments : field(invocation, "consumedArguments")))
        .length;
  }

  private static Object field(Object holder, String name) throws ReflectiveOperationException {
    for (Class<?> type = holder.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          field.setAccessible(true);
          return field.get(holder);
        }
      }
    }
    throw new NoSuchFieldException(name);
  }

  /** Also through a composed annotation. */
  static boolean isAnnotated(AnnotatedElement element, String annotation) {
    return type(annotation)
        .filter(found -> AnnotationSupport.isAnnotated(element, found.asSubclass(Annotation.class)))
        .isPresent();
  }

  static Optional<Class<?>> type(String name) {
    try {
      return Optional.of(Class.forName(name, false, ExtensionContext.class.getClassLoader()));
    } catch (ClassNotFoundException e) {
      return Optional.empty();
    }
  }
}
