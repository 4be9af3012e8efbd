package dev.inodium.conformance.fuzz;

import dev.inodium.vfs.notation.Step;
import java.util.List;

/**
 * A script on whose last call two backends disagree.
 *
 * @param steps the script
 * @param results what the reference gave for each step
 * @param actual what the other backend gave for the last
 */
public record Disagreement(List<Step> steps, List<String> results, String actual) {
  /**
   * A script that can be given to {@code inodium run}, with the reference's results and a comment
   * on the other's.
   */
  public String toScript(String otherName) {
    StringBuilder script = new StringBuilder();
    for (int i = 0; i < steps.size(); i++) {
      if (i == steps.size() - 1) {
        script.append("# ").append(otherName).append(" gives ").append(actual).append('\n');
      }
      script.append(steps.get(i)).append(" = ").append(results.get(i)).append('\n');
    }
    return script.toString();
  }
}
