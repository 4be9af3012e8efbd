package dev.inodium.agent.weave;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The hooks of one class of the JDK. Methods are keyed by owner, name and descriptor. */
final class ClassPatch {

  final Map<String, Hook> onEntry = new HashMap<>();
  final Map<String, Hook> atCalls = new HashMap<>();

  /** For a native method with a hook on entry: what does its work, since it gets a body. */
  final Map<String, Hook> standIns = new HashMap<>();

  static String keyOf(Method method) {
    return Type.getInternalName(method.getDeclaringClass())
        + '.'
        + method.getName()
        + Type.getMethodDescriptor(method);
  }

  byte[] apply(byte[] original, HandleTable table) {
    ClassReader reader = new ClassReader(original);
    Map<String, Integer> locals = countLocals(reader);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_FRAMES);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            String key = reader.getClassName() + '.' + name + descriptor;
            Hook hook = onEntry.get(key);
            int kept = hook == null ? access : access & ~Opcodes.ACC_NATIVE;
            MethodVisitor out = super.visitMethod(kept, name, descriptor, signature, exceptions);
            return hook == null && atCalls.isEmpty()
                ? out
                : new MethodPatch(
                    new HookWriter(out, table, atCalls, locals.getOrDefault(name + descriptor, 0)),
                    hook,
                    kept == access ? null : requireNonNull(standIns.get(key), key),
                    access,
                    descriptor);
          }
        },
        0);
    return writer.toByteArray();
  }

  /** A hook's arguments are kept in variables beyond these. */
  private Map<String, Integer> countLocals(ClassReader reader) {
    Map<String, Integer> locals = new HashMap<>();
    if (!atCalls.isEmpty()) {
      reader.accept(
          new ClassVisitor(Opcodes.ASM9) {
            @Override
            public MethodVisitor visitMethod(
                int access, String name, String descriptor, String signature, String[] exceptions) {
              return new MethodVisitor(Opcodes.ASM9) {
                @Override
                public void visitMaxs(int stack, int count) {
                  locals.put(name + descriptor, count);
                }
              };
            }
          },
          ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    }
    return locals;
  }

  private static final class MethodPatch extends MethodVisitor {
    private final HookWriter out;
    private final @Nullable Hook hook;
    private final @Nullable Hook standIn;
    private final boolean hasReceiver;
    private final String descriptor;

    MethodPatch(
        HookWriter out,
        @Nullable Hook hook,
        @Nullable Hook standIn,
        int access,
        String descriptor) {
      super(Opcodes.ASM9, out);
      this.out = out;
      this.hook = hook;
      this.standIn = standIn;
      this.hasReceiver = (access & Opcodes.ACC_STATIC) == 0;
      this.descriptor = descriptor;
    }

    @Override
    public void visitCode() {
      super.visitCode();
      if (hook != null) {
        out.askOnEntry(hook, descriptor, hasReceiver);
      }
    }

    @Override
    public void visitEnd() {
      if (standIn != null) {
        visitCode();
        out.askOnEntry(standIn, descriptor, hasReceiver);
        // Not reached, since a stand-in always answers.
        out.visitInsn(Opcodes.ACONST_NULL);
        out.visitInsn(Opcodes.ATHROW);
        out.visitMaxs(0, 0);
      }
      super.visitEnd();
    }
  }
}
