package dev.inodium.agent.weave;

import static java.util.Objects.requireNonNull;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.reflect.Method;
import java.security.ProtectionDomain;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Collects hooks, and then puts them all into the JDK. */
public final class Weaver {
  private final Map<Class<?>, ClassPatch> patches = new LinkedHashMap<>();
  private final Set<Method> hooks = new LinkedHashSet<>();

  /** Has the method ask the hook of the same name first. */
  public void onEntry(Method method, Class<?> hooks) {
    patchOf(method.getDeclaringClass())
        .onEntry
        .put(ClassPatch.keyOf(method), hookFor(method, hooks));
  }

  /**
   * As {@link #onEntry}, for a method that is native on some JDKs. Retransformation cannot add a
   * method, so the native code is then out of reach and a stand-in does its work.
   */
  public void onEntryOrInPlace(Method method, Class<?> hooks, Class<?> standIns) {
    onEntry(method, hooks);
    patchOf(method.getDeclaringClass())
        .standIns
        .put(ClassPatch.keyOf(method), hookFor(method, standIns));
  }

  /** Has one class ask a hook before each of its calls of the method. */
  public void atCalls(Class<?> caller, Method method, Class<?> hooks) {
    patchOf(caller).atCalls.put(ClassPatch.keyOf(method), hookFor(method, hooks));
  }

  private ClassPatch patchOf(Class<?> type) {
    return patches.computeIfAbsent(type, unused -> new ClassPatch());
  }

  /** The 0 that ends the names of most native methods is no part of a hook's name. */
  private Hook hookFor(Method method, Class<?> among) {
    String name = method.getName();
    Hook hook =
        Hook.find(among, name.endsWith("0") ? name.substring(0, name.length() - 1) : name, method)
            .orElseThrow(
                () -> new LinkageError("it has a method that the agent does not know: " + method));
    hooks.add(hook.method());
    hook.guard().ifPresent(hooks::add);
    return hook;
  }

  /**
   * Rewrites the classes, and says which copy of the agent this is. The transformer stays, for when
   * another agent has the classes transformed again.
   *
   * @throws LinkageError if a class cannot be rewritten
   */
  public int weave(Instrumentation instrumentation) {
    HandleTable table = new HandleTable(hooks);
    Map<Class<?>, Throwable> failures = new ConcurrentHashMap<>();
    ClassFileTransformer transformer =
        new ClassFileTransformer() {
          @Override
          public byte @Nullable [] transform(
              @Nullable ClassLoader loader,
              String name,
              @Nullable Class<?> type,
              ProtectionDomain domain,
              byte[] code) {
            ClassPatch patch = type == null ? null : patches.get(type);
            try {
              return patch == null ? null : patch.apply(code, table);
            } catch (RuntimeException | LinkageError e) {
              // The JVM would ignore it, and keep the class as it is.
              failures.put(requireNonNull(type), e);
              return null;
            }
          }
        };
    instrumentation.addTransformer(transformer, true);
    try {
      instrumentation.retransformClasses(patches.keySet().toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException | UnsupportedOperationException e) {
      instrumentation.removeTransformer(transformer);
      throw new LinkageError("the JVM refuses to change its classes: " + e.getMessage(), e);
    }
    failures.forEach(
        (type, failure) -> {
          throw new LinkageError(
              "cannot rewrite " + type.getName() + ": " + failure.getMessage(), failure);
        });
    return table.copy();
  }
}
