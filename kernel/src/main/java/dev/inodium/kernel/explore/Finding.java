package dev.inodium.kernel.explore;

import dev.inodium.kernel.Snapshot;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A failure, ready to report.
 *
 * @param culprit equal for failures that one place in the code causes
 * @param cases how many cases it stands for
 * @param hint the last line of the report, or empty
 * @param facts what a check of the saved files has to be told
 */
record Finding(
    Object culprit,
    long cases,
    String words,
    @Nullable Throwable cause,
    String hint,
    Snapshot files,
    List<String> facts) {
  Finding plus(Finding later) {
    return new Finding(culprit, cases + later.cases, words, cause, hint, files, facts);
  }

  /** Equal for two exceptions of one type that one line threw. */
  static List<Object> kindOf(@Nullable Throwable thrown) {
    return thrown == null
        ? List.of()
        : List.of(thrown.getClass(), Stream.of(thrown.getStackTrace()).limit(3).toList());
  }
}
