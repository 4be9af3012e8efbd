package dev.inodium.cli;

import dev.inodium.shell.text.Words;
import java.util.Arrays;

/** Shows the part of a very long text that matters. */
final class Excerpt {
  private static final int LONGEST = 2000;

  private Excerpt() {}

  static int firstDifference(String one, String other) {
    return Math.max(0, Arrays.mismatch(one.toCharArray(), other.toCharArray()));
  }

  static String around(String text, int position) {
    if (text.length() <= LONGEST) {
      return text;
    }
    int start = Math.max(0, position - LONGEST / 20);
    int end = Math.min(text.length(), start + LONGEST / 5);
    return (start > 0 ? "..." : "")
        + text.substring(start, end)
        + (end < text.length() ? "..." : "")
        + " ("
        + Words.count(text.length(), "character")
        + ")";
  }
}
