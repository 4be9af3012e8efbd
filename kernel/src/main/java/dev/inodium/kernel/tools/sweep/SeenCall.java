package dev.inodium.kernel.tools.sweep;

import dev.inodium.kernel.tools.fault.Attempt;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.notation.Call;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a sweep keeps of one call.
 *
 * @param where the code that made it, where that is needed to tell calls apart
 * @param arguments a hash of what it takes besides descriptors and paths
 * @param previous a hash of its thread's call before it
 */
public record SeenCall(String name, String where, List<String> paths, int arguments, int previous) {
  private static final Pattern RANDOM = Pattern.compile("[-0-9a-f]{16,}|-?\\d{5,}");

  /** In one thread the order tells calls apart, and so the costlier marks are left out. */
  public static SeenCall inOneThread(Attempt attempt) {
    return new SeenCall(attempt.call().name(), "", attempt.paths(), 0, 0);
  }

  public static SeenCall amongThreads(Attempt attempt, String where, @Nullable SeenCall previous) {
    Call call = attempt.call();
    int arguments = 0;
    for (int i = 0; i < call.arguments().size(); i++) {
      Object argument = call.arguments().get(i);
      if (!call.parameterNames().get(i).endsWith("fd") && !(argument instanceof PathName)) {
        arguments = 31 * arguments + argument.hashCode();
      }
    }
    return new SeenCall(
        call.name(),
        where,
        attempt.paths(),
        arguments,
        previous == null ? 0 : previous.at(Precision.ARGUMENTS).hashCode());
  }

  public SeenCall withoutMarksOfThreads() {
    return new SeenCall(name, "", paths, 0, 0);
  }

  /** With all that the precision ignores left blank. */
  public SeenCall at(Precision precision) {
    return switch (precision) {
      case CONTEXT -> this;
      case ARGUMENTS -> new SeenCall(name, where, paths, arguments, 0);
      case PATHS -> new SeenCall(name, where, paths, 0, 0);
      case PATTERNS ->
          new SeenCall(
              name,
              where,
              paths.stream().map(path -> RANDOM.matcher(path).replaceAll("#")).toList(),
              0,
              0);
      case PLACE -> new SeenCall(name, where, List.of(), 0, 0);
    };
  }
}
