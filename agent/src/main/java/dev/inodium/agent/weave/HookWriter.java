package dev.inodium.agent.weave;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Emits the code that asks hooks, into one method. */
final class HookWriter extends MethodVisitor {
  private static final Map<Type, Type> BOXES =
      Map.of(
          Type.BOOLEAN_TYPE, Type.getType(Boolean.class),
          Type.INT_TYPE, Type.getType(Integer.class),
          Type.LONG_TYPE, Type.getType(Long.class));

  private final HandleTable table;
  private final Map<String, Hook> atCalls;
  private final int firstFreeLocal;

  HookWriter(MethodVisitor out, HandleTable table, Map<String, Hook> atCalls, int firstFreeLocal) {
    super(Opcodes.ASM9, out);
    this.table = table;
    this.atCalls = atCalls;
    this.firstFreeLocal = firstFreeLocal;
  }

  /** Returns the hook's answer, if it has one. */
  void askOnEntry(Hook hook, String descriptor, boolean hasReceiver) {
    Label declined = new Label();
    Type result = Type.getReturnType(descriptor);
    ask(hook, locals(descriptor, hasReceiver, 0), result, declined);
    super.visitInsn(result.getOpcode(Opcodes.IRETURN));
    super.visitLabel(declined);
    super.visitInsn(Opcodes.POP);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean onInterface) {
    Hook hook = atCalls.get(owner + '.' + name + descriptor);
    if (hook == null) {
      super.visitMethodInsn(opcode, owner, name, descriptor, onInterface);
      return;
    }
    List<Local> arguments = locals(descriptor, opcode != Opcodes.INVOKESTATIC, firstFreeLocal);
    for (int i = arguments.size() - 1; i >= 0; i--) {
      super.visitVarInsn(arguments.get(i).type.getOpcode(Opcodes.ISTORE), arguments.get(i).slot);
    }
    Label declined = new Label();
    Label done = new Label();
    ask(hook, arguments, Type.getReturnType(descriptor), declined);
    super.visitJumpInsn(Opcodes.GOTO, done);
    super.visitLabel(declined);
    super.visitInsn(Opcodes.POP);
    load(arguments);
    super.visitMethodInsn(opcode, owner, name, descriptor, onInterface);
    super.visitLabel(done);
  }

  private record Local(Type type, int slot) {}

  private static List<Local> locals(String descriptor, boolean hasReceiver, int first) {
    List<Local> locals = new ArrayList<>();
    int slot = first;
    if (hasReceiver) {
      locals.add(new Local(Type.getType(Object.class), slot++));
    }
    for (Type type : Type.getArgumentTypes(descriptor)) {
      locals.add(new Local(type, slot));
      slot += type.getSize();
    }
    return locals;
  }

  private void load(List<Local> locals) {
    for (Local local : locals) {
      super.visitVarInsn(local.type.getOpcode(Opcodes.ILOAD), local.slot);
    }
  }

  /** Leaves the result on the stack, or jumps with a null there. */
  private void ask(Hook hook, List<Local> arguments, Type result, Label declined) {
    List<Local> given = arguments.subList(hook.firstArgument(), arguments.size());
    hook.guard()
        .ifPresent(
            guard -> {
              super.visitInsn(Opcodes.ACONST_NULL);
              invoke(guard, given);
              super.visitJumpInsn(Opcodes.IFEQ, declined);
              super.visitInsn(Opcodes.POP);
            });
    invoke(hook.method(), given);
    super.visitInsn(Opcodes.DUP);
    super.visitJumpInsn(Opcodes.IFNULL, declined);
    unbox(result);
  }

  private void invoke(Method method, List<Local> arguments) {
    table.loadHandle(mv, method);
    load(arguments.subList(0, method.getParameterCount()));
    super.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL,
        "java/lang/invoke/MethodHandle",
        "invokeExact",
        Type.getMethodDescriptor(method),
        false);
  }

  private void unbox(Type result) {
    Type box = BOXES.get(result);
    if (result.equals(Type.VOID_TYPE)) {
      super.visitInsn(Opcodes.POP);
    } else if (box != null) {
      super.visitTypeInsn(Opcodes.CHECKCAST, box.getInternalName());
      super.visitMethodInsn(
          Opcodes.INVOKEVIRTUAL,
          box.getInternalName(),
          result.getClassName() + "Value",
          Type.getMethodDescriptor(result),
          false);
    } else {
      Label something = new Label();
      super.visitInsn(Opcodes.DUP);
      super.visitFieldInsn(Opcodes.GETSTATIC, "java/lang/Void", "TYPE", "Ljava/lang/Class;");
      super.visitJumpInsn(Opcodes.IF_ACMPNE, something);
      super.visitInsn(Opcodes.POP);
      super.visitInsn(Opcodes.ACONST_NULL);
      super.visitLabel(something);
      super.visitTypeInsn(Opcodes.CHECKCAST, result.getInternalName());
    }
  }
}
