package dev.inodium.kernel.tools.fault;

import java.util.function.Consumer;

/** Rules that a generator chose. That one never fires is chance, as long as some do. */
public final class GeneratedRules {
  private GeneratedRules() {}

  /** From now on, each generated rule is told to the judge, and need not fire. */
  public static void judgeBy(RuleList faults, Consumer<Rule> judge) {
    faults.judge = judge;
  }

  /** Says that the rule that was added last is a generated one. */
  public static void markNewest(RuleList faults) {
    Consumer<Rule> judge = faults.judge;
    if (judge != null) {
      Rule rule = faults.rules.get(faults.rules.size() - 1);
      rule.optional = true;
      judge.accept(rule);
    }
  }
}
