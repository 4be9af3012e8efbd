package dev.inodium.grader;

import dev.inodium.generator.session.Session;
import dev.inodium.grader.protocol.Answer;
import dev.inodium.grader.reference.Fuel;
import dev.inodium.grader.reference.ReferenceModel;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.notation.Step;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * One change to the reference model.
 *
 * @param name the same whatever the lines of the source are, such as {@code Task.rmdir: drop a
 *     check: failIf() #2}
 */
record Mutant(String name, int line) {
  private static final String PACKAGE = ReferenceModel.class.getPackageName() + ".";
  private static final List<String> CLASSES =
      List.of("Inode", "OpenFile", "Pipe", "Locks", "Locks$Lock", "Walk", "Walk$Place", "Task");

  static List<Mutant> all() {
    List<Mutant> all = new ArrayList<>();
    for (String name : CLASSES) {
      bytecode(name, offered -> !all.add(offered));
    }
    return all;
  }

  /** Such as "drop a check". */
  String kind() {
    return name.split(": ", -1)[1];
  }

  /** The reference model with all these changes. */
  static ModelUnderTest model(Set<Mutant> changes) {
    ClassLoader loader =
        new ClassLoader(Mutant.class.getClassLoader()) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith(PACKAGE) || name.startsWith(Fuel.class.getName())) {
              return super.loadClass(name, resolve);
            }
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) {
              return loaded;
            }
            byte[] code = bytecode(name.substring(PACKAGE.length()), changes::contains);
            return defineClass(name, code, 0, code.length);
          }
        };
    try {
      return new Direct(loader.loadClass(ReferenceModel.class.getName()));
    } catch (ClassNotFoundException e) {
      throw new LinkageError("no reference model", e);
    }
  }

  private static byte[] bytecode(String type, Predicate<Mutant> chooser) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    Map<String, Integer> seen = new HashMap<>();
    ClassVisitor visitor =
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String method, String descriptor, String signature, String[] thrown) {
            String place = type + "." + method.replaceAll("^lambda\\$(\\w+)\\$\\d+", "$1 (lambda)");
            return new Mutator(
                super.visitMethod(access, method, descriptor, signature, thrown),
                method,
                (change, line) -> {
                  String name = place + ": " + change;
                  return chooser.test(
                      new Mutant(name + " #" + seen.merge(name, 1, Integer::sum), line));
                });
          }
        };
    try (InputStream in = ReferenceModel.class.getResourceAsStream(type + ".class")) {
      new ClassReader(in).accept(visitor, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return writer.toByteArray();
  }

  /** Spares the parsing of each call, which would take most of the time. */
  private static final class Direct implements ModelUnderTest {
    private final Class<?> type;
    private Session session;

    Direct(Class<?> type) {
      this.type = type;
    }

    @Override
    public void reset() throws Misbehaviour {
      Fuel.refill();
      try {
        session = new Session((UnixSystem) type.getConstructor().newInstance());
      } catch (ReflectiveOperationException e) {
        throw new Misbehaviour(Misbehaviour.Kind.EXITED, String.valueOf(e.getCause()));
      }
    }

    @Override
    public Reply ask(Step step, Duration patience) throws Misbehaviour {
      Fuel.refill();
      String line;
      try {
        line = session.perform(step).text();
      } catch (Fuel.Exhausted e) {
        throw new Misbehaviour(Misbehaviour.Kind.TOO_SLOW, "it loops");
      } catch (RuntimeException | StackOverflowError e) {
        line = "! " + e.getClass().getName();
      }
      return new Reply(line, Answer.ofText(line).orElseThrow());
    }

    @Override
    public boolean isProvider() {
      return false;
    }

    @Override
    public void close() {}
  }
}
