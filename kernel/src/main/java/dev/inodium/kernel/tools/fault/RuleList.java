package dev.inodium.kernel.tools.fault;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The superclass of {@code Faults}, through which an {@link Injector} finds its rules. */
public abstract class RuleList {
  final List<Rule> rules;
  volatile @Nullable Consumer<Rule> judge;

  protected RuleList(List<Rule> rules) {
    this.rules = rules;
  }
}
