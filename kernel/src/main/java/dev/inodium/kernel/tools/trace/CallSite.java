package dev.inodium.kernel.tools.trace;

import dev.inodium.vfs.notation.Step;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A call, and the lines of the user's code that led to it. */
public record CallSite(Step step, List<StackTraceElement> frames) {
  private static final int FRAMES_KEPT = 4;
  private static final int LONGEST_CALL = 120;
  private static final Pattern NOT_THE_USERS =
      Pattern.compile(
          "(dev\\.inodium\\.(vfs|libc|kernel|nio|agent|junit|conformance|cli)|java|jdk|sun|com\\.sun)\\..*");
  private static final String OUTERMOST = "dev.inodium.kernel.explore.";

  /** For the call that this thread is making. */
  public static CallSite of(Step step) {
    return new CallSite(
        step,
        StackWalker.getInstance()
            .walk(
                stack ->
                    stack
                        .dropWhile(frame -> NOT_THE_USERS.matcher(frame.getClassName()).matches())
                        .takeWhile(frame -> !frame.getClassName().startsWith(OUTERMOST))
                        .filter(frame -> !NOT_THE_USERS.matcher(frame.getClassName()).matches())
                        .limit(FRAMES_KEPT)
                        .map(StackWalker.StackFrame::toStackTraceElement)
                        .toList()));
  }

  /** The call, cut short if it carries much data. */
  public String call() {
    return abridged(step.call().toString());
  }

  public static String abridged(String text) {
    return text.length() <= LONGEST_CALL ? text : text.substring(0, LONGEST_CALL) + "...";
  }

  /** The frames, a line each, in the form that IDEs make links of. */
  public String where() {
    return frames.stream()
        .map(
            frame ->
                "\n      at "
                    + frame.getClassName()
                    + "."
                    + frame.getMethodName()
                    + "("
                    + frame.getFileName()
                    + ":"
                    + frame.getLineNumber()
                    + ")")
        .collect(Collectors.joining());
  }

  @Override
  public String toString() {
    return call() + where();
  }
}
