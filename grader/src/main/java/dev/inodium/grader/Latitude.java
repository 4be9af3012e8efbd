package dev.inodium.grader;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.inodium.grader.protocol.Answer;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.HeldLock;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.LockType;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.Whence;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The answers to the last step of a script that POSIX allows besides Linux's. */
final class Latitude {
  private final List<Expected> script;
  private final Expected last;
  private final Step step;

  Latitude(List<Expected> script) {
    this.script = script;
    this.last = script.get(script.size() - 1);
    this.step = last.step();
  }

  /** For a call that fails on Linux too. */
  boolean allowsError(String errno) {
    if (step.call().name().equals("resume")) {
      return false;
    }
    try (Oracle oracle = Oracle.after(script)) {
      Errno linux = Errno.valueOf(((Answer.Failure) last.answer()).errno());
      return PosixAlternatives.of(oracle.process(step.pid()), step.call(), linux).stream()
          .anyMatch(allowed -> allowed.name().equals(errno));
    }
  }

  /** For a call that succeeds on Linux: a system may refuse to remove a working directory. */
  boolean allowsRefusal(String errno) {
    if (!errno.equals("EBUSY") || !last.call().matches("rmdir|rename")) {
      return false;
    }
    try (Oracle oracle = Oracle.after(script)) {
      return oracle.processes().stream()
          .anyMatch(process -> Call.of("getcwd").invoke(process) instanceof Result.Failure);
    }
  }

  /** The mode of a symbolic link, and the ctime of a file that has been renamed. */
  boolean leavesOpen(String field, JsonObject linux) {
    return field.equals("mode")
        ? String.valueOf(linux.get("type")).equals("\"lnk\"")
        : field.equals("ctime")
            && script.stream()
                .filter(earlier -> earlier.call().equals("rename") && !earlier.fails())
                .anyMatch(
                    rename -> step.call().paths().contains(rename.step().call().paths().get(1)));
  }

  /**
   * F_GETLK may report any lock that is in the way. A system need not merge locks either, so it may
   * be a part of Linux's, with ends at which the holder has locked or unlocked.
   */
  boolean allowsLock(JsonObject claimed) {
    if (!last.call().equals("F_GETLK")
        || !Stream.of("start", "len", "pid")
            .allMatch(field -> String.valueOf(claimed.get(field)).matches("\\d{1,9}"))) {
      return false;
    }
    LockRequest asked = step.call().argument(1, LockRequest.class);
    long start = claimed.get("start").getAsLong();
    long end = endOf(start, claimed.get("len").getAsLong());
    long probe = Math.max(asked.start(), start);
    if (asked.whence() != Whence.SEEK_SET
        || probe >= Math.min(end, endOf(asked.start(), asked.len()))) {
      return false;
    }
    try (Oracle oracle = Oracle.after(script)) {
      return lockAt(oracle.process(step.pid()), asked.type(), probe)
          .filter(held -> new JsonPrimitive(held.type().name()).equals(claimed.get("type")))
          .filter(held -> held.pid() == claimed.get("pid").getAsInt())
          .filter(
              held -> {
                long heldEnd = endOf(held.start(), held.len());
                return (start == held.start() || (start > held.start() && isSeam(held, start)))
                    && (end == heldEnd || (end < heldEnd && isSeam(held, end)));
              })
          .isPresent();
    }
  }

  private Optional<HeldLock> lockAt(UnixProcess process, LockType type, long offset) {
    return step.call().withArgument(1, LockRequest.of(type, offset, 1)).invoke(process)
                instanceof Result.Success found
            && found.value() instanceof Optional<?> conflict
        ? conflict.map(HeldLock.class::cast)
        : Optional.empty();
  }

  private boolean isSeam(HeldLock held, long offset) {
    return script.stream()
        .filter(earlier -> earlier.step().pid() == held.pid() && !earlier.fails())
        .map(earlier -> earlier.step().call())
        .filter(call -> call.name().startsWith("F_SETLK"))
        .map(call -> call.argument(1, LockRequest.class))
        .anyMatch(lock -> lock.start() == offset || endOf(lock.start(), lock.len()) == offset);
  }

  private static long endOf(long start, long length) {
    return length == 0 ? Long.MAX_VALUE : start + length;
  }
}
