package dev.inodium.grader;

import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Scripts in which basic calls stand in for one call. If a fault stays, its cause is in what the
 * calls share, such as the walking of paths, and not in that call.
 */
final class Rewrites {
  private Rewrites() {}

  static Stream<List<Step>> of(List<Step> steps) {
    int last = steps.size() - 1;
    return Stream.concat(
        onSameFile(steps.get(last).call()).map(call -> replaced(steps, last, List.of(call))),
        IntStream.range(0, steps.size())
            .boxed()
            .flatMap(i -> withLikeEffect(steps.get(i).call()).map(by -> replaced(steps, i, by))));
  }

  private static Stream<Call> onSameFile(Call call) {
    if (call.parameterNames().indexOf("fd") == 0) {
      return Stream.of(Call.of("fstat", call.arguments().get(0)));
    }
    return call.paths().stream()
        .flatMap(
            path ->
                Stream.of(
                    Call.of("stat", path),
                    mkdir(path),
                    Call.of("unlink", path),
                    Call.of("open", path, O_RDONLY, Mode.of(0)),
                    create(path)));
  }

  private static Stream<List<Call>> withLikeEffect(Call call) {
    List<Object> arguments = call.arguments();
    return switch (call.name()) {
      case "pread", "pwrite" ->
          Stream.of(
              List.of(
                  Call.of("lseek", arguments.get(0), arguments.get(2), SEEK_SET),
                  Call.of(call.name().substring(1), arguments.get(0), arguments.get(1))));
      case "dup2" -> Stream.of(List.of(Call.of("close", arguments.get(1))));
      case "pipe2" -> Stream.of(List.of(create(PathName.of("/p")), create(PathName.of("/q"))));
      case "rmdir" -> Stream.of(List.of(Call.of("unlink", arguments.get(0))));
      case "mkfifo", "symlink", "link" -> {
        PathName made = call.paths().get(call.paths().size() - 1);
        yield Stream.of(List.of(mkdir(made)), List.of(create(made)));
      }
      default -> Stream.empty();
    };
  }

  private static Call mkdir(PathName path) {
    return Call.of("mkdir", path, Mode.of(0755));
  }

  private static Call create(PathName path) {
    return Call.of("open", path, O_WRONLY.or(O_CREAT), Mode.of(0644));
  }

  private static List<Step> replaced(List<Step> steps, int index, List<Call> calls) {
    List<Step> changed = new ArrayList<>(steps);
    int pid = changed.remove(index).pid();
    changed.addAll(index, calls.stream().map(call -> new Step(pid, call)).toList());
    return changed;
  }
}
