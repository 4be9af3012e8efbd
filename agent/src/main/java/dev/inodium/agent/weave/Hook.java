package dev.inodium.agent.weave;

import dev.inodium.agent.jdk.Jdk;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A static method that is asked before a method of the JDK runs. It takes the first so many of that
 * method's arguments, with or without the receiver. It returns null to let the JDK go on, and
 * otherwise the result, boxed.
 *
 * @param firstArgument 1 if it leaves the receiver out, and else 0
 */
public record Hook(Method method, int firstArgument) {
  /** The answer for a null result, or none. */
  public static final Object NOTHING = Void.TYPE;

  /** Of the methods with this name that fit, the one that takes the most arguments. */
  public static Optional<Hook> find(Class<?> hooks, String name, Method target) {
    List<Class<?>> arguments = new ArrayList<>(List.of(target.getParameterTypes()));
    boolean hasReceiver = !Modifier.isStatic(target.getModifiers());
    if (hasReceiver) {
      arguments.add(0, target.getDeclaringClass());
    }
    Hook best = null;
    for (Method method : hooks.getMethods()) {
      if (method.getName().equals(name) && Modifier.isStatic(method.getModifiers())) {
        int first = hasReceiver && !fits(method, arguments) ? 1 : 0;
        if (fits(method, arguments.subList(first, arguments.size()))
            && (best == null || method.getParameterCount() > best.method.getParameterCount())) {
          best = new Hook(method, first);
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** The test that comes before a {@link Guarded} hook. */
  Optional<Method> guard() {
    return method.isAnnotationPresent(Guarded.class)
        ? Optional.of(
            Jdk.call(
                () ->
                    method
                        .getDeclaringClass()
                        .getMethod("concerns", method.getParameterTypes()[0])))
        : Optional.empty();
  }

  private static boolean fits(Method method, List<Class<?>> arguments) {
    Class<?>[] wanted = method.getParameterTypes();
    for (int i = 0; i < wanted.length; i++) {
      if (i >= arguments.size() || !wanted[i].isAssignableFrom(arguments.get(i))) {
        return false;
      }
    }
    return true;
  }
}
