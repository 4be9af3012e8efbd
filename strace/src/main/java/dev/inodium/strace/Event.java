package dev.inodium.strace;

import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.PathName;
import java.util.List;
import java.util.Optional;

/**
 * One call of a log, with its arguments as strace wrote them.
 *
 * @param pid of the thread, or 0 if the log does not say
 * @param time in seconds, or 0 if the log has none
 * @param value what it returned; -1 for a failure
 * @param error the name of that failure, or empty
 */
record Event(
    String file,
    int line,
    int pid,
    double time,
    String name,
    List<String> arguments,
    long value,
    String error) {
  /** The name of the event that stands for the end of a thread. */
  static final String EXITED = "exited";

  boolean failed() {
    return !error.isEmpty();
  }

  boolean isFork() {
    return name.equals("fork") || name.equals("vfork") || name.startsWith("clone");
  }

  /** Empty if there is none. */
  String text(int index) {
    return index < arguments.size() ? arguments.get(index) : "";
  }

  long number(int index) {
    return Syntax.number(text(index));
  }

  /** A descriptor, or AT_FDCWD. */
  int fd(int index) {
    return text(index).startsWith("AT_FDCWD") ? AT_FDCWD : (int) number(index);
  }

  PathName path(int index) {
    return PathName.of(Syntax.string(text(index)));
  }

  /** The first field of that name in any argument. */
  Optional<String> field(String field) {
    return arguments.stream()
        .filter(text -> !text.startsWith("\""))
        .flatMap(text -> Syntax.field(text, field).stream())
        .findFirst();
  }

  boolean mentions(String flag) {
    return arguments.stream().anyMatch(text -> !text.startsWith("\"") && text.contains(flag));
  }

  Event by(int thread) {
    return new Event(file, line, thread, time, name, arguments, value, error);
  }
}
