package dev.inodium.agent.weave;

import dev.inodium.agent.jdk.Jdk;
import java.io.File;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * A class in {@code java.base} with a method handle for each hook. Through it the JDK reaches the
 * agent, whatever loaded that, with nothing added to the boot class path.
 */
final class HandleTable {
  private static final String PREFIX = "java.io.InodiumHooks";
  private static final String HANDLE = Type.getDescriptor(MethodHandle.class);

  private final List<Method> hooks;
  private final int copy;

  HandleTable(Collection<Method> hooks) {
    this.hooks = List.copyOf(hooks);
    this.copy = define();
  }

  /** Counts the copies of the agent, of which each class loader can have one. */
  int copy() {
    return copy;
  }

  @SuppressWarnings("LockOnNonEnclosingClassLiteral") // All copies have to share the lock.
  private int define() {
    synchronized (Instrumentation.class) {
      int number = 1;
      while (Class.forName(Object.class.getModule(), PREFIX + number) != null) {
        number++;
      }
      ClassWriter writer = new ClassWriter(0);
      writer.visit(
          Opcodes.V17,
          Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL,
          internalName(number),
          null,
          "java/lang/Object",
          null);
      for (int i = 0; i < hooks.size(); i++) {
        FieldVisitor field =
            writer.visitField(
                Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, "hook" + i, HANDLE, null, null);
        // The compilers take a stable field for a constant, and so inline the hook.
        if (!hooks.get(i).isAnnotationPresent(Guarded.class)) {
          field.visitAnnotation("Ljdk/internal/vm/annotation/Stable;", true);
        }
      }
      Jdk.call(() -> fill(Jdk.lookup().in(File.class).defineClass(writer.toByteArray())));
      return number;
    }
  }

  private Class<?> fill(Class<?> table) throws ReflectiveOperationException {
    for (int i = 0; i < hooks.size(); i++) {
      table.getField("hook" + i).set(null, Jdk.lookup().unreflect(hooks.get(i)));
    }
    return table;
  }

  private static String internalName(int number) {
    return PREFIX.replace('.', '/') + number;
  }

  void loadHandle(MethodVisitor code, Method hook) {
    code.visitFieldInsn(
        Opcodes.GETSTATIC, internalName(copy), "hook" + hooks.indexOf(hook), HANDLE);
  }
}
