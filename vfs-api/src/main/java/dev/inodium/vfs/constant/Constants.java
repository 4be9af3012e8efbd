package dev.inodium.vfs.constant;

import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToIntFunction;

/** Translates between the bits of a flag type and the names of its constants. */
public final class Constants {
  private static final Map<Class<?>, Map<String, Integer>> DECLARED = new ConcurrentHashMap<>();

  private Constants() {}

  /** The constants of a flag type by name, in the order of their values. */
  public static <F> Map<String, Integer> of(Class<F> type, ToIntFunction<F> bitsOf) {
    return DECLARED.computeIfAbsent(type, unread -> read(type, bitsOf));
  }

  /** Joins the names of the bits with {@code |}, leaving a number for those that have none. */
  public static <F> String describe(Class<F> type, ToIntFunction<F> bitsOf, int bits) {
    List<Map.Entry<String, Integer>> constants = new ArrayList<>(of(type, bitsOf).entrySet());
    Deque<String> names = new ArrayDeque<>();
    int rest = bits;
    // Largest first, because O_SYNC contains O_DSYNC and O_TMPFILE contains O_DIRECTORY.
    Collections.reverse(constants);
    for (Map.Entry<String, Integer> constant : constants) {
      int value = constant.getValue();
      if (value == 0 ? bits == 0 : (rest & value) == value) {
        names.addFirst(constant.getKey());
        rest &= ~value;
      }
    }
    if (rest != 0) {
      names.addLast("0x" + Integer.toHexString(rest));
    }
    return names.isEmpty() ? "0" : String.join("|", names);
  }

  private static <F> Map<String, Integer> read(Class<F> type, ToIntFunction<F> bitsOf) {
    List<Map.Entry<String, Integer>> found = new ArrayList<>();
    for (Field field : type.getFields()) {
      try {
        if (!field.getName().equals("NONE") && field.getType() == type) {
          found.add(Map.entry(field.getName(), bitsOf.applyAsInt(type.cast(field.get(null)))));
        }
      } catch (IllegalAccessException e) {
        throw new LinkageError("cannot read " + field, e);
      }
    }
    found.sort(Map.Entry.<String, Integer>comparingByValue().thenComparing(Map.Entry::getKey));
    Map<String, Integer> byName = new LinkedHashMap<>();
    found.forEach(constant -> byName.put(constant.getKey(), constant.getValue()));
    return Collections.unmodifiableMap(byName);
  }
}
