package dev.inodium.kernel;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.tools.fault.Attempt;
import dev.inodium.kernel.tools.fault.CallFamilies;
import dev.inodium.kernel.tools.fault.Fault;
import dev.inodium.kernel.tools.fault.Glob;
import dev.inodium.kernel.tools.fault.Injector;
import dev.inodium.kernel.tools.fault.Rule;
import dev.inodium.kernel.tools.fault.RuleList;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.UnixProcess;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Rules that make calls go wrong. Give it to {@link Kernel.Builder#faults}, and add rules at any
 * time:
 *
 * <pre>{@code
 * faults.on("write").path("*.log").nth(3).fail(ENOSPC);
 * }</pre>
 *
 * <p>Of several rules that fire on one call, the oldest acts. Closing this, or its kernel, fails if
 * a rule never acted, since the test then did not test what it meant to.
 */
@SuppressWarnings("exports") // The superclass has no member that users could reach.
public final class Faults extends RuleList implements AutoCloseable {
  private final List<Rule> rules;
  private final List<RuleBuilder> begun = new CopyOnWriteArrayList<>();

  /** No rules yet. */
  public Faults() {
    this(new CopyOnWriteArrayList<>());
  }

  private Faults(List<Rule> rules) {
    super(rules);
    this.rules = rules;
  }

  /**
   * Begins a rule for the calls of these names. A plain name covers its relatives: {@code open}
   * also {@code openat} and {@code creat}, {@code write} also {@code pwrite}, {@code fsync} also
   * {@code fdatasync}, and so on.
   *
   * @throws IllegalArgumentException if there is no such call, or it cannot fail
   */
  public RuleBuilder on(String call, String... more) {
    Set<String> names = new LinkedHashSet<>();
    Stream.concat(Stream.of(call), Stream.of(more))
        .forEach(name -> names.addAll(CallFamilies.named(name)));
    return new RuleBuilder(
        names,
        "on " + call + Stream.of(more).map(name -> ", " + name).collect(Collectors.joining()));
  }

  /** Begins a rule for every call that can fail. */
  public RuleBuilder onAnyCall() {
    return new RuleBuilder(CallFamilies.FALLIBLE, "on any call");
  }

  /**
   * Removes every rule, so that the disk works again. New rules can be added afterwards.
   *
   * @throws AssertionError if one of them never acted, or was left unfinished
   */
  @Override
  public void close() {
    List<String> idle =
        Stream.concat(
                rules.stream().filter(Rule::isOverdue).map(Rule::toString),
                begun.stream()
                    .filter(rule -> !rule.finished)
                    .map(rule -> rule.description + ", which lacks fail, shorten or skipSync"))
            .toList();
    rules.clear();
    begun.clear();
    if (!idle.isEmpty()) {
      throw new AssertionError("a fault was never injected: " + String.join("; ", idle));
    }
  }

  /**
   * Narrows down which calls a rule is for. It takes effect with {@link #fail}, {@link #shorten} or
   * {@link #skipSync}, and by default fires every time.
   */
  public final class RuleBuilder {
    private final Set<String> calls;
    private final StringBuilder description;
    private Predicate<Attempt> matches;
    private long first = 1;
    private long last = Long.MAX_VALUE;
    private double probability = 1;
    private boolean finished;

    private RuleBuilder(Set<String> calls, String description) {
      this.calls = calls;
      this.description = new StringBuilder(description);
      this.matches = attempt -> calls.contains(attempt.call().name());
      begun.add(this);
    }

    /**
     * Only calls on a path that matches, or on a descriptor whose file has such a path now. {@code
     * *} and {@code ?} stay within a name, {@code **} does not, <code>{a,b}</code> is either, and
     * {@code [0-9]} or {@code [!0-9]} is one character in or not in a set. A pattern that does not
     * begin with a slash may begin at any directory. Links in a call's path are not resolved.
     */
    public RuleBuilder path(String glob) {
      Pattern pattern = Glob.compile(glob);
      return only(
          "at " + glob,
          attempt -> attempt.paths().stream().anyMatch(path -> pattern.matcher(path).matches()));
    }

    /** Only calls of this process. */
    public RuleBuilder process(UnixProcess process) {
      int pid = process.pid();
      return only("by process " + pid, attempt -> attempt.pid() == pid);
    }

    /**
     * Only the nth of the matching calls, counting from 1. Calls of several threads arrive in any
     * order, so narrow the rule by {@link #path} until one thread makes them.
     */
    public RuleBuilder nth(int n) {
      return between(n, n, "number " + n);
    }

    /** The nth of the matching calls, and all after it. */
    public RuleBuilder from(int n) {
      return between(n, Long.MAX_VALUE, "from number " + n);
    }

    /**
     * Each matching call by this chance, which the kernel's seed decides. For other threads than
     * this one, it goes by the call's name and paths and how often they have come, and so not by
     * the threads' order.
     */
    public RuleBuilder probability(double chance) {
      if (!(chance > 0 && chance <= 1)) {
        throw new IllegalArgumentException("a probability is above 0 and at most 1, not " + chance);
      }
      probability = chance;
      description.append(" with probability ").append(chance);
      return this;
    }

    /**
     * The call is not made, and fails. As on Linux, close frees its descriptor all the same; and an
     * fsync that fails with EIO, ENOSPC or EDQUOT is reported once to each open description, after
     * which a retry succeeds although the data may never become durable.
     */
    public void fail(Errno errno) {
      add(new Fault.Fail(requireNonNull(errno, "errno"), /* evicts= */ false), matches);
    }

    /**
     * An fsync or fdatasync fails as with {@link #fail}, and the pages that it could not write
     * leave memory, as Linux allows at any time afterwards. Reads then give what the file held at
     * its last successful sync, and zeros where it has grown since.
     *
     * @param errno EIO, ENOSPC or EDQUOT
     */
    public void failAndEvict(Errno errno) {
      if (!Injector.WRITEBACK_ERRORS.contains(errno)) {
        throw new IllegalArgumentException(
            "writing pages out fails with EIO, ENOSPC or EDQUOT, not " + errno);
      }
      Set<String> fsyncs = CallFamilies.named("fsync");
      requireSome(fsyncs, "only a failed fsync or fdatasync leads to eviction");
      add(
          new Fault.Fail(errno, /* evicts= */ true),
          matches.and(attempt -> fsyncs.contains(attempt.call().name())));
    }

    /**
     * A read or write of more than this many bytes moves only so many. Smaller ones do not count as
     * matching.
     */
    public void shorten(int bytes) {
      if (bytes < 1) {
        throw new IllegalArgumentException("a short transfer moves at least 1 byte, not " + bytes);
      }
      requireSome(CallFamilies.TRANSFERS, "only reads and writes can be short");
      add(
          new Fault.Shorten(bytes),
          matches.and(attempt -> CallFamilies.lengthOf(attempt.call()) > bytes));
    }

    /** A sync is not made, and reports success: a disk that lies. */
    public void skipSync() {
      requireSome(CallFamilies.SYNCS, "only fsync, fdatasync and sync can be skipped");
      add(
          new Fault.Ignore(),
          matches.and(attempt -> CallFamilies.SYNCS.contains(attempt.call().name())));
    }

    private void requireSome(Set<String> fitting, String otherwise) {
      if (Collections.disjoint(calls, fitting)) {
        throw new IllegalArgumentException(otherwise);
      }
    }

    private RuleBuilder between(int from, long to, String words) {
      if (from < 1) {
        throw new IllegalArgumentException("calls count from 1, not " + from);
      }
      first = from;
      last = to;
      description.append(' ').append(words);
      return this;
    }

    private RuleBuilder only(String words, Predicate<Attempt> condition) {
      matches = matches.and(condition);
      description.append(' ').append(words);
      return this;
    }

    private void add(Fault fault, Predicate<Attempt> condition) {
      finished = true;
      rules.add(new Rule(fault, description.toString(), condition, first, last, probability));
    }
  }
}
