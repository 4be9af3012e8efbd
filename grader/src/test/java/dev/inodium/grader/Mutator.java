package dev.inodium.grader;

import dev.inodium.grader.reference.Fuel;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Offers each change that can be made to a method's bytecode, and makes those that are chosen. */
final class Mutator extends MethodVisitor implements Opcodes {
  /** The error that is most easily taken for each. */
  private static final Map<String, String> MISTAKEN_FOR =
      Map.of(
          "ENOENT", "ENOTDIR",
          "ENOTDIR", "ENOENT",
          "EACCES", "EPERM",
          "EPERM", "EACCES",
          "EINVAL", "EBADF",
          "EISDIR", "EEXIST",
          "ENOTEMPTY", "EBUSY",
          "ELOOP", "ENOENT",
          "ENAMETOOLONG", "ENOENT",
          "EDEADLK", "EAGAIN");

  private static final Map<Integer, Integer> WITH_OTHER_BOUND =
      Map.of(
          IFLT, IFLE, IFLE, IFLT, IFGT, IFGE, IFGE, IFGT, IF_ICMPLT, IF_ICMPLE, IF_ICMPLE,
          IF_ICMPLT, IF_ICMPGT, IF_ICMPGE, IF_ICMPGE, IF_ICMPGT);

  /** Hears of a change and its line, and says whether to make it. */
  private final BiPredicate<String, Integer> chooser;

  private final boolean inConstructor;
  private final Set<Label> passed = new HashSet<>();
  private int line;

  Mutator(MethodVisitor next, String method, BiPredicate<String, Integer> chooser) {
    super(ASM9, next);
    this.chooser = chooser;
    this.inConstructor = method.equals("<init>");
  }

  private boolean isChosen(String change) {
    return chooser.test(change, line);
  }

  @Override
  public void visitLineNumber(int number, Label start) {
    line = number;
    super.visitLineNumber(number, start);
  }

  @Override
  public void visitLabel(Label label) {
    passed.add(label);
    super.visitLabel(label);
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    String other = MISTAKEN_FOR.getOrDefault(name, "EINVAL");
    if (owner.endsWith("/Errno") && isChosen("swap an errno: " + other + " for " + name)) {
      super.visitFieldInsn(opcode, owner, other, descriptor);
    } else if (opcode == PUTFIELD && !inConstructor && isChosen("skip an update: " + name)) {
      pop(Type.getType(descriptor));
      super.visitInsn(POP);
    } else {
      super.visitFieldInsn(opcode, owner, name, descriptor);
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    Type result = Type.getReturnType(descriptor);
    boolean isStatement =
        !name.equals("<init>")
            && !inConstructor
            && (result.equals(Type.VOID_TYPE)
                || (owner.startsWith("java/util/") && name.matches("put|add|remove|removeIf")));
    String kind = name.matches("failIf|check.*") ? "drop a check: " : "skip an update: ";
    if (!(isStatement && isChosen(kind + name + "()"))) {
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      return;
    }
    Type[] arguments = Type.getArgumentTypes(descriptor);
    for (int i = arguments.length - 1; i >= 0; i--) {
      pop(arguments[i]);
    }
    if (opcode != INVOKESTATIC) {
      super.visitInsn(POP);
    }
    if (!result.equals(Type.VOID_TYPE)) {
      super.visitInsn(result.equals(Type.BOOLEAN_TYPE) ? ICONST_0 : ACONST_NULL);
    }
  }

  @Override
  public void visitIincInsn(int variable, int increment) {
    if (!isChosen("skip an update: a counter")) {
      super.visitIincInsn(variable, increment);
    }
  }

  @Override
  public void visitIntInsn(int opcode, int operand) {
    if (opcode == NEWARRAY) {
      super.visitIntInsn(opcode, operand);
    } else {
      visitLdcInsn(operand);
    }
  }

  @Override
  public void visitLdcInsn(Object constant) {
    Object used = constant;
    if (constant instanceof Integer number && !inConstructor) {
      for (int shift : new int[] {1, -1}) {
        if (isChosen("shift a bound: " + (number + shift) + " for " + number)) {
          used = number + shift;
        }
      }
    }
    super.visitLdcInsn(used);
  }

  @Override
  public void visitJumpInsn(int opcode, Label target) {
    if (passed.contains(target)) {
      super.visitMethodInsn(INVOKESTATIC, Type.getInternalName(Fuel.class), "burn", "()V", false);
    }
    if (opcode == GOTO) {
      super.visitJumpInsn(opcode, target);
      return;
    }
    boolean shifts = WITH_OTHER_BOUND.containsKey(opcode) && isChosen("shift a bound: comparison");
    boolean always = isChosen("force a condition: jump");
    boolean never = isChosen("force a condition: go on");
    if (always || never) {
      super.visitInsn(opcode >= IF_ICMPEQ && opcode <= IF_ACMPNE ? POP2 : POP);
      // Still a branch, so that the method's frames stay true.
      super.visitInsn(always ? ICONST_1 : ICONST_0);
      super.visitJumpInsn(IFNE, target);
    } else {
      super.visitJumpInsn(shifts ? WITH_OTHER_BOUND.get(opcode) : opcode, target);
    }
  }

  private void pop(Type type) {
    super.visitInsn(type.getSize() == 2 ? POP2 : POP);
  }
}
