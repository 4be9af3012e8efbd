package dev.inodium.shell.explain;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Shortens texts that are shown together, so that those that differ still look different. */
final class Shortening {
  private Shortening() {}

  /** Each text in at most so many columns. */
  static List<String> apart(List<String> texts, int columns) {
    List<String> shown = texts.stream().map(text -> Escaping.clip(text, columns)).toList();
    Map<String, Set<String>> alike = new LinkedHashMap<>();
    for (int i = 0; i < texts.size(); i++) {
      alike.computeIfAbsent(shown.get(i), unused -> new LinkedHashSet<>()).add(texts.get(i));
    }
    Map<String, String> better = new HashMap<>();
    Set<String> taken = new HashSet<>(shown);
    for (Set<String> group : alike.values()) {
      if (group.size() > 1) {
        better.putAll(distinguish(group, columns, taken));
      }
    }
    return IntStream.range(0, texts.size())
        .mapToObj(i -> better.getOrDefault(texts.get(i), shown.get(i)))
        .toList();
  }

  private static Map<String, String> distinguish(
      Set<String> group, int columns, Set<String> taken) {
    List<int[]> all = group.stream().map(text -> text.codePoints().limit(1000).toArray()).toList();
    Map<String, String> shown = new HashMap<>();
    int index = 0;
    for (String text : group) {
      int[] own = all.get(index++);
      int[] forks =
          all.stream()
              .mapToInt(other -> Arrays.mismatch(own, other))
              .filter(at -> at >= 0)
              .distinct()
              .sorted()
              .toArray();
      String excerpt = excerpt(own, forks, columns);
      // Names that differ only in length, or in more places than fit, get a number.
      for (int number = 2; !taken.add(excerpt); number++) {
        String suffix = " (" + number + ")";
        excerpt = excerpt(own, forks, columns - suffix.length()) + suffix;
      }
      shown.put(text, excerpt);
    }
    return shown;
  }

  /** Keeps the places where the text parts from others, and then what is near them or its ends. */
  private static String excerpt(int[] text, int[] forks, int columns) {
    int[] anchors =
        IntStream.concat(IntStream.of(forks), IntStream.of(0, text.length - 1)).toArray();
    BitSet kept = new BitSet();
    for (int distance = 0; distance < columns; distance++) {
      for (int anchor : anchors) {
        for (int at : new int[] {anchor - distance, anchor + distance}) {
          if (at >= 0 && at < text.length && !kept.get(at)) {
            kept.set(at);
            String longer = join(text, kept);
            kept.set(at, Escaping.clip(longer, columns).equals(longer));
          }
        }
      }
    }
    return join(text, kept);
  }

  private static String join(int[] text, BitSet kept) {
    StringBuilder out = new StringBuilder();
    int next = 0;
    for (int at = kept.nextSetBit(0); at >= 0; at = kept.nextSetBit(next)) {
      out.append(at > next ? "…" : "").appendCodePoint(text[at]);
      next = at + 1;
    }
    return out.append(next < text.length ? "…" : "").toString();
  }
}
