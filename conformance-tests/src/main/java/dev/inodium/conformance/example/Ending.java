package dev.inodium.conformance.example;

import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.notation.Call;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * One way in which a call can end.
 *
 * @param outcome an errno, or {@link #SUCCESS}
 * @param rule the kernel's reason, without the names and numbers of one case
 */
record Ending(String call, String outcome, String rule) {
  static final String SUCCESS = "ok";

  private static final Pattern PARTICULARS =
      Pattern.compile(
          "\"(?:[^\"\\\\]++|\\\\.)*+\"|the root directory|the pipe(?! open)|(?<=does not take |no"
              + " mode ).*|(?<=the bits for ).*|(?:another open file description|process \\d+)"
              + " holds [^,]*|-?\\d+");

  /** Remembers the rule of each reason, since a search meets the same ones all the time. */
  static final class Reader {
    private final Map<String, String> rules = new ConcurrentHashMap<>();

    Optional<Ending> of(Call call, Result result) {
      if (result instanceof Result.Failure failure) {
        return Optional.of(
            new Ending(
                call.name(),
                failure.errno().name(),
                rules.computeIfAbsent(failure.reason(), Ending::ruleOf)));
      }
      return result instanceof Result.Success
          ? Optional.of(new Ending(call.name(), SUCCESS, ""))
          : Optional.empty();
    }
  }

  /** Whether it would be otherwise with more or less heap, on a root with these options. */
  boolean dependsOnMemory(MountOptions root) {
    if (outcome.equals(SUCCESS)) {
      return call.endsWith("statvfs") && (root.size() == 0 || root.inodes() == 0);
    }
    return rule.contains("memory limit")
        || (rule.contains("larger than the file system") && root.size() == 0);
  }

  private static String ruleOf(String reason) {
    return PARTICULARS.matcher(reason).replaceAll("_");
  }
}
