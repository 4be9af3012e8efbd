package dev.inodium.jqwik;

import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.Optional;
import java.util.SortedMap;

/**
 * One call of a {@link CallSequence}, with its result and the files before and after it. The clock
 * ticks before each call, so a time stamp that the call sets differs from all earlier ones.
 */
public final class Transition {
  private final Step step;
  private final Result result;
  private final SortedMap<String, Stat> before;
  private final SortedMap<String, Stat> after;
  private final Optional<UnixProcess> process;

  Transition(
      Step step,
      Result result,
      SortedMap<String, Stat> before,
      SortedMap<String, Stat> after,
      Optional<UnixProcess> process) {
    this.step = step;
    this.result = result;
    this.before = before;
    this.after = after;
    this.process = process;
  }

  /** The call. One that had to wait ends in a later {@code resume}. */
  public Call call() {
    return step.call();
  }

  /** What the call gave. */
  public Result result() {
    return result;
  }

  /**
   * Whether the call returned without an error. One that waits has neither succeeded nor failed.
   */
  public boolean succeeded() {
    return result instanceof Result.Success;
  }

  /** Whether the call returned an error. */
  public boolean failed() {
    return result instanceof Result.Failure;
  }

  /**
   * The status of every file before the call, as root sees it, by absolute path. Links are not
   * followed.
   */
  public SortedMap<String, Stat> before() {
    return before;
  }

  /** The same after the call. */
  public SortedMap<String, Stat> after() {
    return after;
  }

  /**
   * The caller, to ask it more, unless it has exited or is waiting. What it changes stays changed.
   */
  public Optional<UnixProcess> process() {
    return process;
  }

  /** The process and the call, in script notation. */
  @Override
  public String toString() {
    return step.toString();
  }
}
