package dev.inodium.vfs.notation;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Flags;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import java.util.HashMap;
import java.util.Map;

/**
 * The variables of one run of a script, such as {@code fd} after {@code fd = open(...)}. Give it
 * every step in order. As in C, each process has its own, and a child starts with its parent's.
 */
public final class Variables {
  /** By process and name. A value is a {@code Long} or {@code Bytes}. */
  private final Map<Integer, Map<String, Object>> byProcess = new HashMap<>();

  /** Starts a run. */
  public Variables() {}

  /**
   * The step's call, with the present values in place of its variables.
   *
   * @throws IllegalArgumentException if one has no value, or one that does not fit
   */
  public Call resolve(Step step) {
    TypedCall typed = step.call().typed();
    try {
      return typed == null ? step.call() : typed.resolve(scope(step.pid()));
    } catch (SyntaxError e) {
      throw new IllegalArgumentException(e.problem, e);
    }
  }

  /**
   * Sets the variables that the step names. For a call that had to wait, give the step that began
   * it.
   *
   * @return the result, cut to the size of the step's buffer if it has one
   */
  public Result assign(Step step, Result whole) {
    TypedCall typed = step.call().typed();
    Map<String, Object> own = of(step.pid());
    Result result;
    try {
      result = typed == null ? whole : typed.fit(whole, scope(step.pid()));
    } catch (SyntaxError e) {
      throw new IllegalArgumentException(e.problem, e);
    }
    String assigned = typed == null ? null : typed.assigned();
    if (result instanceof Result.Success success) {
      if (success.value() instanceof UnixProcess child) {
        of(child.pid()).putAll(own);
        if (assigned != null) {
          of(child.pid()).put(assigned, 0L);
        }
      }
      if (typed != null && typed.buffer() != null) {
        fill(own, typed.buffer(), success.value());
      }
    }
    if (assigned != null && !(result instanceof Result.Blocked)) {
      own.put(assigned, returned(result));
    }
    return result;
  }

  private static void fill(Map<String, Object> own, String buffer, Object value) {
    if (value instanceof PipeEnds ends) {
      own.put(buffer + "[0]", (long) ends.read());
      own.put(buffer + "[1]", (long) ends.write());
    } else if (value instanceof Bytes data) {
      own.merge(
          buffer,
          data,
          (old, unused) ->
              old instanceof Bytes rest && rest.length() > data.length()
                  ? data.concat(rest.slice(data.length(), rest.length()))
                  : data);
    }
  }

  /** The number that the call returns in C. */
  static long returned(Result result) {
    if (!(result instanceof Result.Success success)) {
      return -1;
    }
    Object value = success.value();
    if (value instanceof Number number) {
      return number.longValue();
    }
    if (value instanceof Flags<?> flags) {
      return flags.bits();
    }
    if (value instanceof Bytes data) {
      return data.length();
    }
    return value instanceof UnixProcess child ? child.pid() : value.equals(true) ? 1 : 0;
  }

  /** Each variable of any process, with a stand-in of its type. */
  Map<String, Object> declared() {
    Map<String, Object> all = new HashMap<>();
    byProcess
        .values()
        .forEach(
            own ->
                own.forEach(
                    (name, value) ->
                        all.put(name, value instanceof Bytes ? Bytes.EMPTY : (Object) 0L)));
    return all;
  }

  static Value valueOf(Object held, int at) {
    return held instanceof Bytes data
        ? new Value.Text(at, data)
        : new Value.Numeral(at, (Long) held);
  }

  private TypedCall.Scope scope(int pid) {
    return (name, at) -> {
      Object held = of(pid).get(name);
      if (held == null) {
        throw new SyntaxError(
            at,
            name
                + " has no value in process "
                + pid
                + ": the call that sets it failed, or another process made it");
      }
      return valueOf(held, at);
    };
  }

  private Map<String, Object> of(int pid) {
    return byProcess.computeIfAbsent(pid, unused -> new HashMap<>());
  }
}
