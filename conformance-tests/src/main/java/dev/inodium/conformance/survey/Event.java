package dev.inodium.conformance.survey;

import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;

import dev.inodium.generator.session.PrintedResult;
import dev.inodium.generator.session.Session;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.List;
import java.util.Optional;

/**
 * One step, made on the emulator and on the host.
 *
 * @param files the emulator's status, before the call, of the files that it is about, where those
 *     are known
 * @param flags those of the call's descriptor, or O_RDONLY if it has none
 */
record Event(
    Step step, PrintedResult emulator, PrintedResult host, List<Stat> files, OpenFlags flags) {
  /**
   * Makes the step on all three.
   *
   * @param scout a second emulator on which to look at the files, since looking changes access
   *     times
   */
  static Event of(Step step, Session scout, Session emulator, Session host) {
    UnixProcess process = scout.process(step.pid()).orElseThrow();
    List<Object> arguments = step.call().arguments();
    List<Stat> files =
        lookups(step.call()).stream()
            .flatMap(lookup -> ask(process, lookup, Stat.class).stream())
            .toList();
    OpenFlags flags =
        step.call().parameterNames().indexOf("fd") == 0
            ? ask(process, Call.of("F_GETFL", arguments.get(0)), OpenFlags.class).orElse(O_RDONLY)
            : O_RDONLY;
    scout.perform(step);
    return new Event(step, emulator.perform(step), host.perform(step), files, flags);
  }

  private static List<Call> lookups(Call call) {
    List<Object> arguments = call.arguments();
    if (call.parameterNames().indexOf("fd") == 0) {
      return List.of(Call.of("fstat", arguments.get(0)));
    }
    return switch (call.name()) {
      case "truncate", "setxattr", "removexattr", "listxattr" ->
          List.of(Call.of("stat", arguments.get(0)));
      case "rename" -> List.of(Call.of("lstat", arguments.get(0)));
      case "renameat", "renameat2" ->
          List.of(
              Call.of("fstatat", arguments.get(0), arguments.get(1), AT_SYMLINK_NOFOLLOW),
              Call.of("fstatat", arguments.get(2), arguments.get(3), AT_SYMLINK_NOFOLLOW));
      default -> List.of();
    };
  }

  /** The first of the files. */
  Optional<Stat> file() {
    return files.stream().findFirst();
  }

  private static <T> Optional<T> ask(UnixProcess process, Call call, Class<T> type) {
    return call.invoke(process) instanceof Result.Success success
        ? Optional.of(type.cast(success.value()))
        : Optional.empty();
  }

  boolean agrees() {
    return emulator.text().equals(host.text());
  }

  /** Whether the call's name matches the pattern. */
  boolean is(String names) {
    return step.call().name().matches(names);
  }

  boolean succeeds() {
    return emulator.result() instanceof Result.Success;
  }

  boolean hostSucceeds() {
    return host.result() instanceof Result.Success;
  }

  boolean emulatorGives(Errno errno) {
    return emulator.result() instanceof Result.Failure failure && failure.errno() == errno;
  }

  boolean hostGives(Errno errno) {
    return host.result() instanceof Result.Failure failure && failure.errno() == errno;
  }

  /** How many more bytes the host wrote than the emulator, or 0 unless both wrote. */
  long writesMore() {
    return is("p?write") && succeeds() && hostSucceeds()
        ? Long.parseLong(host.text()) - Long.parseLong(emulator.text())
        : 0;
  }

  boolean truncatesToItsSize() {
    return is("f?truncate") && succeeds() && file().orElseThrow().size() == argument(Long.class);
  }

  boolean isOn(FileType type) {
    return file().filter(stat -> stat.type() == type).isPresent();
  }

  /** The call's first argument of a type that it is known to have. */
  <T> T argument(Class<T> type) {
    return step.call().arguments().stream()
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst()
        .orElseThrow();
  }

  /** The argument of a name that the call is known to have. */
  <T> T argument(String name, Class<T> type) {
    return step.call().argument(step.call().parameterNames().indexOf(name), type);
  }

  /** The statuses in a result, in the order of its text. */
  static List<Stat> statuses(PrintedResult printed) {
    Object value = printed.result() instanceof Result.Success success ? success.value() : printed;
    if (value instanceof List<?> list) {
      return list.stream()
          .filter(TreeEntry.class::isInstance)
          .map(entry -> ((TreeEntry) entry).stat())
          .toList();
    }
    return value instanceof Stat stat ? List.of(stat) : List.of();
  }
}
