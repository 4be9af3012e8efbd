package dev.inodium.kernel.tools.fault;

import static dev.inodium.vfs.Errno.EDQUOT;
import static dev.inodium.vfs.Errno.EIO;
import static dev.inodium.vfs.Errno.ENOSPC;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.Step;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;

/** Applies the rules to each call. */
public final class Injector implements Interceptor {
  /** The errors with which a disk can refuse data that a write had accepted. */
  public static final Set<Errno> WRITEBACK_ERRORS = Set.of(EIO, ENOSPC, EDQUOT);

  private final Internals internals;
  private final List<Rule> rules;
  private final long seed;
  private final SeededRandom random;
  private final SyncedContents onDisk = new SyncedContents();
  private final Consumer<String> notes;

  /** Writeback errors that a description has yet to hear of. */
  private final Map<Description, Errno> unreported = new WeakHashMap<>();

  /** The interceptor that applies the faults to a kernel. Each injection is told to the notes. */
  public static Interceptor of(
      RuleList faults, Internals kernel, long seed, Consumer<String> notes) {
    return new Injector(kernel, faults.rules, seed, notes);
  }

  private Injector(Internals internals, List<Rule> rules, long seed, Consumer<String> notes) {
    this.internals = internals;
    this.rules = rules;
    this.seed = seed;
    this.random = new SeededRandom(~seed);
    this.notes = notes;
  }

  @Override
  public Result intercept(UnixProcess process, Call call) {
    return internals.shield().coversThisThread()
        ? call.invoke(process)
        : internals.locked(() -> answer(process, call));
  }

  private Result answer(UnixProcess process, Call call) {
    Task task = internals.tasks().find(process.pid());
    if (task == null) {
      return call.invoke(process);
    }
    Attempt attempt = new Attempt(task, call);
    Fault fault = null;
    // Every rule sees the call, so that each keeps its own count.
    for (Rule rule : rules) {
      if (rule.fires(attempt, random, seed) && fault == null) {
        fault = rule.act();
      }
    }
    Description synced = CallFamilies.SYNCS.contains(call.name()) ? attempt.file() : null;
    if (fault instanceof Fault.Fail fail) {
      if (call.name().equals("close")) {
        call.invoke(process);
      }
      if (synced != null && WRITEBACK_ERRORS.contains(fail.errno())) {
        failWriteback(synced, fail.errno());
        if (fail.evicts()) {
          onDisk.evict(synced, internals.tree());
          notes.accept(
              "injected: the next sync's pages are evicted, which a replay does not repeat");
        }
      }
      return injected(attempt, fail.errno());
    }
    if (fault instanceof Fault.Shorten shorten) {
      notes.accept("injected: the next call asked for " + CallFamilies.lengthOf(call) + " bytes");
      Object shorter =
          call.arguments().get(1) instanceof Bytes data
              ? data.slice(0, shorten.bytes())
              : shorten.bytes();
      return onDisk.follow(new Attempt(task, call.withArgument(1, shorter)), process);
    }
    if (fault instanceof Fault.Ignore) {
      notes.accept("injected: " + new Step(attempt.pid(), call) + " does nothing");
      return Result.ZERO;
    }
    Errno earlier = synced == null ? null : unreported.remove(synced);
    return earlier == null ? onDisk.follow(attempt, process) : injected(attempt, earlier);
  }

  /**
   * Linux marks the pages clean, and tells each description that is open on the file once. See
   * fsync(2).
   */
  private void failWriteback(Description reporting, Errno errno) {
    internals.tree().announce(listener -> listener.writebackFailed(reporting.inode()));
    for (Task task : internals.tasks().living()) {
      for (int fd : task.descriptors().numbers()) {
        Description other = requireNonNull(task.descriptors().find(fd));
        if (other.inode() == reporting.inode()) {
          unreported.put(other, errno);
        }
      }
    }
    unreported.remove(reporting);
  }

  private Result injected(Attempt attempt, Errno errno) {
    notes.accept("injected: " + new Step(attempt.pid(), attempt.call()) + " = -1 " + errno);
    return new Result.Failure(errno, "the fault was injected");
  }
}
