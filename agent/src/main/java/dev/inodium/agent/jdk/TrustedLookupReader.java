package dev.inodium.agent.jdk;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.concurrent.Callable;

/** Runs in a class loader of its own, the only one to which {@code java.lang.invoke} is opened. */
public final class TrustedLookupReader implements Callable<Object> {
  @Override
  public Object call() throws ReflectiveOperationException {
    Field field = MethodHandles.Lookup.class.getDeclaredField("IMPL_LOOKUP");
    field.setAccessible(true);
    return field.get(null);
  }
}
