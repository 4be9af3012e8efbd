package dev.inodium.kernel.explore;

import static dev.inodium.vfs.Errno.EIO;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.Trace;
import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.tools.fault.CallFamilies;
import dev.inodium.kernel.tools.trace.CallSite;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.Step;
import java.io.IOError;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a workload once for each call that it makes, failing that call. After each run it checks the
 * user's invariant, and that no descriptor was left open.
 *
 * @param <T> how the code sees the files
 */
public final class FaultSweep<T> {
  /**
   * What must hold whatever failed. It runs in a new process, without faults.
   *
   * @param <T> how it sees the files
   */
  @FunctionalInterface
  public interface Invariant<T> {
    /**
     * Throws if it does not hold. {@code succeeded} says whether the workload returned without an
     * exception.
     */
    void check(T files, boolean succeeded) throws Exception;
  }

  private static final String INVARIANT_BEGINS = "The invariant:";

  private final Scenario<T> scenario;
  private List<Errno> errors = List.of(EIO);
  private Set<String> calls = CallFamilies.FALLIBLE;
  private boolean lasting;
  private boolean allowsLeaks;

  FaultSweep(Scenario<T> scenario) {
    this.scenario = scenario;
  }

  /** Tries each of these errors on each call. The default is EIO. */
  public FaultSweep<T> errors(Errno first, Errno... more) {
    errors = Stream.concat(Stream.of(first), Stream.of(more)).toList();
    return this;
  }

  /** Fails only these calls, named as for {@link Faults#on}. */
  public FaultSweep<T> on(String call, String... more) {
    calls =
        Stream.concat(Stream.of(call), Stream.of(more))
            .flatMap(name -> CallFamilies.named(name).stream())
            .collect(Collectors.toSet());
    return this;
  }

  /** Fails every later call too, as a disk that has died would, and not just the one. */
  public FaultSweep<T> fromThenOn() {
    lasting = true;
    return this;
  }

  /** Lets a run end with descriptors open, for code that you cannot mend. */
  public FaultSweep<T> allowLeaks() {
    allowsLeaks = true;
    return this;
  }

  /**
   * Runs the sweep. The workload may fail with any exception, and must make the same calls each
   * time until one fails.
   *
   * @throws AssertionError for the first run that breaks the invariant or leaks a descriptor
   */
  public Exploration explore(Action<T> workload, Invariant<T> invariant) {
    if (lasting && errors.contains(Errno.EINTR)) {
      throw new IllegalStateException(
          "EINTR cannot be combined with fromThenOn(): code that rightly retries would never end");
    }
    int count = new Run(0, EIO).judge(workload, invariant);
    if (count == 0) {
      throw new AssertionError("the workload made no call to fail");
    }
    for (Errno errno : errors) {
      for (int nth = 1; nth <= count; nth++) {
        new Run(nth, errno).judge(workload, invariant);
      }
    }
    return new Exploration(
        (long) count * errors.size(),
        true,
        "failed each of "
            + Reports.count(count, "call")
            + (lasting ? ", and all after it," : "")
            + " with "
            + errors);
  }

  /**
   * One run, in which the nth call fails, or for 0 none. It watches the calls from outside the
   * faults.
   */
  private final class Run implements Interceptor {
    private final int nth;
    private final Errno errno;
    private final Faults faults = new Faults();
    private final Trace trace = new Trace();
    private final AtomicInteger made = new AtomicInteger();
    private final Map<Description, CallSite> openers =
        Collections.synchronizedMap(new LinkedHashMap<>());
    private final Kernel kernel;
    private volatile boolean watching;
    private volatile @Nullable CallSite failed;

    Run(int nth, Errno errno) {
      this.nth = nth;
      this.errno = errno;
      this.kernel = scenario.start().builder().trace(trace).faults(faults).intercept(this).build();
    }

    /** Returns the number of calls that could have been failed. */
    int judge(Action<T> workload, Invariant<T> invariant) {
      try (kernel;
          View<T> files = scenario.view(Scenario.fork(kernel))) {
        if (nth > 0) {
          arm();
        }
        watching = true;
        Throwable thrown = files.attempt(workload).orElse(null);
        watching = false;
        if (nth > 0 && failed == null) {
          throw new AssertionError(
              "the workload made "
                  + Reports.count(made.get(), "call")
                  + " this time and at least "
                  + nth
                  + " before; it must make the same calls on every run");
        }
        faults.close();
        if ((thrown instanceof Error && !(thrown instanceof IOError))
            || (thrown != null && nth == 0)) {
          throw failure("the workload failed: " + thrown, thrown);
        }
        List<String> leaks = allowsLeaks ? List.of() : leaks();
        if (!leaks.isEmpty()) {
          throw failure(
              "the workload leaked "
                  + Reports.count(leaks.size(), "descriptor")
                  + "; close it, or add allowLeaks()."
                  + Reports.section("Opened by:", leaks),
              thrown);
        }
        end(files);
        Snapshot left = kernel.snapshot();
        trace.note(INVARIANT_BEGINS);
        scenario
            .attempt(Scenario.fork(kernel), after -> invariant.check(after, thrown == null))
            .ifPresent(
                broken -> {
                  throw failure(
                      "the workload "
                          + (thrown == null ? "succeeded" : "threw " + thrown)
                          + ", and the invariant failed: "
                          + broken
                          + Reports.files("The files:", scenario.start(), left),
                      broken);
                });
        return made.get();
      }
    }

    private void end(View<T> files) {
      files.close();
    }

    private void arm() {
      List<String> names = List.copyOf(calls);
      Faults.RuleBuilder rule =
          faults.on(names.get(0), names.subList(1, names.size()).toArray(new String[0]));
      (lasting ? rule.from(nth) : rule.nth(nth)).fail(errno);
    }

    @Override
    public Result intercept(UnixProcess process, Call call) {
      if (!watching) {
        return call.invoke(process);
      }
      Step step = new Step(process.pid(), call);
      if (calls.contains(call.name()) && made.incrementAndGet() == nth) {
        failed = CallSite.of(step);
      }
      Result result = call.invoke(process);
      if (result instanceof Result.Success success) {
        List<Integer> opened =
            success.value() instanceof PipeEnds ends
                ? List.of(ends.read(), ends.write())
                : CallFamilies.OPENS.contains(call.name())
                    ? List.of((Integer) success.value())
                    : List.of();
        opened.forEach(
            fd ->
                descriptionOf(process.pid(), fd)
                    .ifPresent(file -> openers.put(file, CallSite.of(step))));
      }
      return result;
    }

    private Optional<Description> descriptionOf(int pid, int fd) {
      Internals internals = Internals.of(kernel);
      return internals.locked(
          () ->
              Optional.ofNullable(internals.tasks().find(pid))
                  .map(task -> task.descriptors().find(fd)));
    }

    private List<String> leaks() {
      Internals internals = Internals.of(kernel);
      // Java has no way to unmap, and so to close the descriptor of a mapping.
      List<Description> mapped =
          internals.locked(
              () ->
                  internals.tasks().living().stream()
                      .flatMap(
                          task ->
                              Arrays.stream(task.descriptors().numbers())
                                  .filter(fd -> internals.mappings().holds(task.pid(), fd))
                                  .mapToObj(fd -> requireNonNull(task.descriptors().find(fd))))
                      .toList());
      return internals.locked(
          () ->
              openers.entrySet().stream()
                  .filter(
                      opened ->
                          opened.getKey().references()
                              > Collections.frequency(mapped, opened.getKey()))
                  .map(opened -> opened.getValue().toString())
                  .toList());
    }

    private AssertionError failure(String what, @Nullable Throwable cause) {
      String script = trace.script();
      int end = script.indexOf("\n# " + INVARIANT_BEGINS);
      CallSite site = failed;
      String when =
          site == null
              ? "Without any fault, "
              : "When call "
                  + nth
                  + (lasting ? " and all after it fail" : " fails")
                  + " with "
                  + errno
                  + ", ";
      return new AssertionError(
          when
              + what
              + (site == null ? "" : Reports.section("The call:", List.of(site.toString())))
              + Reports.lastCalls(end < 0 ? script : script.substring(0, end)),
          cause);
    }
  }
}
