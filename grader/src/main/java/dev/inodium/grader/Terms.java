package dev.inodium.grader;

import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;

import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.List;

/**
 * How the scripts of a topic are judged.
 *
 * @param strict whether only Linux's answers are accepted
 * @param provider whether the model is a {@code java.nio.file} provider
 */
record Terms(Topic topic, boolean strict, boolean provider) {
  /** The steps that can be made and may be asked, with their results. */
  List<Expected> script(List<Step> steps) {
    List<Expected> script = new ArrayList<>();
    try (Oracle oracle = new Oracle()) {
      for (Step step : steps) {
        if (mayAsk(oracle, step)) {
          script.add(oracle.make(step));
        }
      }
    }
    return script;
  }

  boolean mayAsk(Oracle oracle, Step step) {
    return oracle.canMake(step)
        && (!provider || suitsProviders(step.call()))
        && (topic instanceof CustomTopic
            || !Unstated.covers(oracle.process(step.pid()), step.call(), strict));
  }

  /** A provider has no processes. */
  static boolean suitsProviders(Case test) {
    return test.script().stream().noneMatch(expected -> expected.call().equals("fork"));
  }

  /**
   * A {@code Path} drops a trailing slash and takes the empty path for ".", and a channel cannot
   * both read and append.
   */
  private static boolean suitsProviders(Call call) {
    return call.paths().stream().noneMatch(path -> path.isEmpty() || path.hasTrailingSlash())
        && call.arguments().stream()
            .noneMatch(
                argument ->
                    argument instanceof OpenFlags flags
                        && flags.readable()
                        && (flags.has(O_APPEND) || (flags.has(O_CREAT) && !flags.writable())));
  }
}
