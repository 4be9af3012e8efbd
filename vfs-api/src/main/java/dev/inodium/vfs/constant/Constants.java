package dev.inodium.vfs.constant;

import dev.inodium.vfs.Access;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.FallocateFlags;
import dev.inodium.vfs.Flags;
import dev.inodium.vfs.FlockFlags;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.RenameFlags;
import dev.inodium.vfs.XattrFlags;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Translates between the bits of a flag type and the names of its constants. */
public final class Constants {
  private static final ClassValue<Map<String, Integer>> DECLARED =
      new ClassValue<>() {
        @Override
        protected Map<String, Integer> computeValue(Class<?> type) {
          return read(type);
        }
      };

  private Constants() {}

  /** The constants of a flag type by name, in the order of their values. */
  public static Map<String, Integer> of(Class<? extends Flags<?>> type) {
    return DECLARED.get(type);
  }

  /** Joins the names of the bits with {@code |}, leaving a number for those that have none. */
  public static String describe(Class<? extends Flags<?>> type, int bits) {
    List<Map.Entry<String, Integer>> constants = new ArrayList<>(of(type).entrySet());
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

  private static Map<String, Integer> read(Class<?> type) {
    List<Map.Entry<String, Integer>> found = new ArrayList<>();
    for (Field field : type.getFields()) {
      try {
        if (!field.getName().equals("NONE") && field.get(null) instanceof Flags<?> flag) {
          found.add(Map.entry(field.getName(), flag.bits()));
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

  /** The kinds of flags whose names scripts may use. */
  public static List<Class<? extends Flags<?>>> scriptFlags() {
    return List.of(
        OpenFlags.class,
        AtFlags.class,
        RenameFlags.class,
        Access.class,
        XattrFlags.class,
        FallocateFlags.class,
        FlockFlags.class,
        MountFlags.class,
        Mode.class);
  }
}
