package dev.inodium.grader.protocol;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Mode;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes JSON values in script notation: the way back from {@link ScriptToJson}. */
final class JsonToScript {
  private static final Set<String> BYTES =
      Set.of("path", "newpath", "target", "bytes", "name", "value");
  private static final Set<String> FLAGS = Set.of("flags", "operation", "mode");
  private static final Set<String> RECORDS = Set.of("lock", "options");

  /** The longer and the negative forms are nanoseconds out of range, which Linux refuses. */
  private static final Pattern TIME = Pattern.compile("(-?\\d+)\\.(\\d{9,10}|-\\d{8,10})");

  private JsonToScript() {}

  /** Throws JsonParseException unless the value has a shape that the named argument can have. */
  static String ofArgument(String name, JsonElement value) {
    if (BYTES.contains(name)) {
      if (!isBytes(value)) {
        throw new JsonParseException(
            name
                + " is a string in which each character stands for one byte, and so is at most"
                + " \\u00ff");
      }
      return quoted(value);
    }
    if (name.equals("times")) {
      return times(value);
    }
    if (value instanceof JsonObject fields && RECORDS.contains(name)) {
      return record(fields, JsonToScript::field);
    }
    if (value instanceof JsonArray list && name.equals("groups")) {
      return list(list, item -> scalar("a group", item));
    }
    return field(name, value);
  }

  private static String field(String name, JsonElement value) {
    return value instanceof JsonArray list && FLAGS.contains(name)
        ? flags(list, item -> scalar("a flag", item))
        : scalar(name, value);
  }

  private static String scalar(String name, JsonElement value) {
    if (!value.toString().matches("-?\\d+|\"[A-Z]\\w*\"")) {
      throw new JsonParseException(
          "for "
              + name
              + ", expected "
              + (RECORDS.contains(name)
                  ? "an object"
                  : name.equals("flags")
                      ? "a list of names"
                      : "a whole number or the name of a constant"));
    }
    return value.getAsString();
  }

  private static String times(JsonElement value) {
    if (!(value instanceof JsonArray both && both.size() == 2)) {
      throw badTimes();
    }
    return list(
        both,
        item -> {
          String text =
              item instanceof JsonPrimitive given && given.isString() ? given.getAsString() : "";
          Matcher time = TIME.matcher(text);
          if (time.matches()) {
            // Leading zeros would mean octal.
            return "{sec="
                + new BigInteger(time.group(1))
                + ", nsec="
                + Long.parseLong(time.group(2))
                + "}";
          }
          if (!text.matches("UTIME_(NOW|OMIT)")) {
            throw badTimes();
          }
          return text;
        });
  }

  private static JsonParseException badTimes() {
    return new JsonParseException(
        "times is a list of two strings, each UTIME_NOW, UTIME_OMIT or a time such as 5.000000000");
  }

  /** For a value of a shape that no result has, the text may be no notation or mean another. */
  static String ofResult(String call, JsonElement value) {
    return result(
        switch (call) {
          case "umask" -> "mode";
          case "F_GETFL" -> "flags";
          case "getrlimit" -> "limit";
          default -> "bytes";
        },
        value,
        0);
  }

  private static String result(String name, JsonElement value, int depth) {
    if (depth > ScriptToJson.DEEPEST) {
      return "...";
    }
    if (value instanceof JsonObject fields) {
      return name.equals("rdev")
          ? fields.asMap().values().stream()
              .map(part -> result("", part, depth + 1))
              .collect(Collectors.joining(":"))
          : record(fields, (field, inner) -> result(field, inner, depth + 1));
    }
    if (value instanceof JsonArray list) {
      return name.equals("flags")
          ? flags(list, item -> result("", item, depth + 1))
          : list(list, item -> result(name, item, depth + 1));
    }
    if (BYTES.contains(name) && isBytes(value)) {
      return quoted(value);
    }
    String text = value.isJsonNull() ? "null" : value.getAsString();
    if (name.equals("mode") && text.matches("\\d{1,9}")) {
      return Mode.of(Integer.parseInt(text)).toString();
    }
    return name.equals("crc32") && text.matches("\\d{1,10}")
        ? String.format("0x%08x", Long.parseLong(text))
        : text;
  }

  private static boolean isBytes(JsonElement value) {
    return value instanceof JsonPrimitive text
        && text.isString()
        && text.getAsString().chars().allMatch(c -> c <= 0xff);
  }

  private static String quoted(JsonElement bytes) {
    return Bytes.copyOf(bytes.getAsString().getBytes(StandardCharsets.ISO_8859_1)).toString();
  }

  private static String record(JsonObject fields, BiFunction<String, JsonElement, String> write) {
    return fields.entrySet().stream()
        .map(field -> field.getKey() + "=" + write.apply(field.getKey(), field.getValue()))
        .collect(Collectors.joining(", ", "{", "}"));
  }

  private static String list(JsonArray items, Function<JsonElement, String> write) {
    return items.asList().stream().map(write).collect(Collectors.joining(", ", "[", "]"));
  }

  private static String flags(JsonArray items, Function<JsonElement, String> write) {
    return items.isEmpty()
        ? "0"
        : items.asList().stream().map(write).collect(Collectors.joining("|"));
  }
}
