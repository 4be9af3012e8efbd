package dev.inodium.vfs.script;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Words for error messages: what was probably meant. */
public final class Suggestions {
  private static final int LONGEST_SHOWN = 40;

  private Suggestions() {}

  /** The word, cut short if it would flood a message. */
  public static String shown(String word) {
    return word.length() <= LONGEST_SHOWN ? word : word.substring(0, LONGEST_SHOWN) + "...";
  }

  /** {@code " (did you mean X?)"} if a known word is close, and else the fallback in brackets. */
  public static String hint(String word, Collection<String> known, String fallback) {
    return " ("
        + closest(word, known).map(best -> "did you mean " + best + "?").orElse(fallback)
        + ")";
  }

  private static Optional<String> closest(String word, Collection<String> known) {
    if (word.length() > LONGEST_SHOWN) {
      return Optional.empty();
    }
    int allowed = Math.max(1, Math.min(3, word.length() / 3));
    return known.stream()
        .filter(candidate -> distance(word, candidate) <= allowed)
        .min(
            Comparator.<String>comparingInt(candidate -> distance(word, candidate))
                .thenComparing(Comparator.naturalOrder()));
  }

  /** Edits from one word to the other, ignoring case and counting a swap of neighbours as one. */
  private static int distance(String from, String to) {
    String a = from.toLowerCase(Locale.ROOT);
    String b = to.toLowerCase(Locale.ROOT);
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
