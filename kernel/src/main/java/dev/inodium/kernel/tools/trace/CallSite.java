package dev.inodium.kernel.tools.trace;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A call, and the lines of code that led to it.
 *
 * @param callName the name of the call, or empty for stores to a mapping
 * @param call the call, cut short if it carries much data
 * @param where the frames, a line each, in the form that IDEs make links of
 */
public record CallSite(String callName, String call, String where) {
  private static final int LONGEST_CALL = 120;

  /** A thread that makes calls for another program, of which its stack says nothing. */
  public interface Deputy {
    /** The name of the program whose call it is making. */
    String program();
  }

  /** Finds the sites of many calls, and keeps one text for each place. For one thread at a time. */
  public static final class Finder {
    private final Map<List<Object>, String> places = new HashMap<>();

    /** For the call that this thread is making. */
    public CallSite of(Step step) {
      return new CallSite(step.call().name(), abridged(step.call()), here());
    }

    /** For stores that this thread's call or acknowledgement has brought to light. */
    public CallSite ofStore() {
      return new CallSite("", "a store to a mapping, made before this line", here());
    }

    private String here() {
      if (Thread.currentThread() instanceof Deputy deputy) {
        return "\n      by " + deputy.program();
      }
      List<StackWalker.StackFrame> frames = Frames.ofCaller();
      return places.computeIfAbsent(Frames.identity(frames), key -> Frames.describe(frames));
    }
  }

  /** For the call that this thread is making. */
  public static CallSite of(Step step) {
    return new Finder().of(step);
  }

  public boolean isStore() {
    return callName.isEmpty();
  }

  /** Equal for calls that the same code made. */
  public List<String> place() {
    return List.of(callName, where);
  }

  /** Prints no more of the call's data than is shown. */
  public static String abridged(Call call) {
    for (int i = 0; i < call.arguments().size(); i++) {
      if (call.arguments().get(i) instanceof Bytes data && data.length() > LONGEST_CALL) {
        String start =
            call.withArgument(i, Bytes.of("@"))
                .toString()
                .replace("\"@\"", data.slice(0, LONGEST_CALL).toString());
        return abridged(start);
      }
    }
    return abridged(call.toString());
  }

  public static String abridged(String text) {
    return text.length() <= LONGEST_CALL ? text : text.substring(0, LONGEST_CALL) + "...";
  }

  @Override
  public String toString() {
    return call + where;
  }
}
