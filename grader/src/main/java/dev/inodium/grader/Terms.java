package dev.inodium.grader;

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
        && (!provider || ProviderLimits.allow(oracle.process(step.pid()), step.call(), topic))
        && (topic instanceof CustomTopic
            || !Unstated.covers(oracle.process(step.pid()), step.call(), strict));
  }
}
