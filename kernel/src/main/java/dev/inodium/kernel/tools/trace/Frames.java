package dev.inodium.kernel.tools.trace;

import java.lang.reflect.Proxy;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Picks from a thread's stack the frames that tell a user where a call came from. */
final class Frames {
  private static final int INNERMOST = 3;
  private static final int OF_THE_USERS = 3;

  private enum Origin {
    /** Inodium, and the parts of the JDK that only pass a call on. */
    PLUMBING,
    EXPLORER,
    LIBRARY,
    /** A folder of classes, as a build leaves the user's own. */
    FOLDER
  }

  private static final Pattern PLUMBING =
      Pattern.compile(
          "(dev\\.inodium\\.(vfs|libc|kernel|nio|agent|junit|conformance|cli)|java\\.(io|lang|nio)|java\\.util\\.(concurrent|stream)"
              + "|jdk\\.(internal|proxy\\d+)|sun|com\\.sun\\.proxy)\\..*");

  private static final ClassValue<Origin> ORIGINS =
      new ClassValue<>() {
        @Override
        protected Origin computeValue(Class<?> type) {
          if (type.getName().startsWith("dev.inodium.kernel.explore.")) {
            return Origin.EXPLORER;
          }
          if (PLUMBING.matcher(type.getName()).matches() || Proxy.isProxyClass(type)) {
            return Origin.PLUMBING;
          }
          String source = sourceOf(type);
          return source.startsWith("file:") && source.endsWith("/")
              ? Origin.FOLDER
              : Origin.LIBRARY;
        }
      };

  private static final StackWalker WALKER =
      StackWalker.getInstance(Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE), 64);

  private Frames() {}

  /** All that lie between Inodium's call and the explorer that runs the code, innermost first. */
  static List<StackWalker.StackFrame> ofCaller() {
    return WALKER.walk(
        stack -> {
          List<StackWalker.StackFrame> frames = new ArrayList<>();
          for (Iterator<StackWalker.StackFrame> each = stack.iterator(); each.hasNext(); ) {
            StackWalker.StackFrame frame = each.next();
            Origin origin = ORIGINS.get(frame.getDeclaringClass());
            // An explorer's interceptor is further in, and its View is where the user's code
            // begins.
            if (origin == Origin.EXPLORER && frame.getClassName().endsWith(".View")) {
              break;
            }
            if (origin == Origin.LIBRARY || origin == Origin.FOLDER) {
              frames.add(frame);
            }
          }
          return frames;
        });
  }

  /** Cheaper than {@link #describe}, which has to look line numbers up. */
  static List<Object> identity(List<StackWalker.StackFrame> frames) {
    List<Object> key = new ArrayList<>(3 * frames.size());
    for (StackWalker.StackFrame frame : frames) {
      Collections.addAll(
          key, frame.getDeclaringClass(), frame.getMethodName(), frame.getByteCodeIndex());
    }
    return key;
  }

  /** The innermost frames, the first of the user's own however deep the libraries, and the last. */
  static String describe(List<StackWalker.StackFrame> frames) {
    StringBuilder text = new StringBuilder();
    String outermost =
        frames.isEmpty() ? "" : sourceOf(frames.get(frames.size() - 1).getDeclaringClass());
    int users = 0;
    int hidden = 0;
    for (int i = 0; i < frames.size(); i++) {
      StackWalker.StackFrame frame = frames.get(i);
      Class<?> type = frame.getDeclaringClass();
      boolean isUsers = ORIGINS.get(type) == Origin.FOLDER || sourceOf(type).equals(outermost);
      users += isUsers ? 1 : 0;
      if (i < INNERMOST || (isUsers && users <= OF_THE_USERS) || i == frames.size() - 1) {
        text.append(hidden == 0 ? "" : "\n      ... " + hidden + " more");
        text.append(
            "\n      at "
                + frame.getClassName()
                + "."
                + frame.getMethodName()
                + "("
                + frame.getFileName()
                + ":"
                + frame.getLineNumber()
                + ")");
        hidden = 0;
      } else {
        hidden++;
      }
    }
    return text.toString();
  }

  private static String sourceOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    return source == null ? "" : String.valueOf(source.getLocation());
  }
}
