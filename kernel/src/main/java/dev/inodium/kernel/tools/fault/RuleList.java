package dev.inodium.kernel.tools.fault;

import java.util.List;

/** The superclass of {@code Faults}, through which an {@link Injector} finds its rules. */
public abstract class RuleList {
  final List<Rule> rules;

  protected RuleList(List<Rule> rules) {
    this.rules = rules;
  }
}
