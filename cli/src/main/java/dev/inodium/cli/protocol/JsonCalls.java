package dev.inodium.cli.protocol;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Calls in the JSON form of the protocol: <code>
 * {"pid":1,"call":"mkdir","args":{"path":"/d","mode":493}}</code>.
 */
public final class JsonCalls {
  public static final String RESET = "{\"pid\":1,\"call\":\"reset\",\"args\":{}}";

  private static final Set<String> BYTES =
      Set.of("path", "newpath", "target", "bytes", "name", "value");
  private static final Set<String> LISTS = Set.of("groups", "times");
  private static final com.google.gson.Gson GSON =
      new GsonBuilder().setStrictness(Strictness.STRICT).create();

  private static final Map<String, String> USAGES = Call.usages();

  private JsonCalls() {}

  public static String of(Step step) {
    Call call = step.call();
    String text = call.toString();
    JsonArray values =
        Terms.parse("[" + text.substring(text.indexOf('(') + 1, text.length() - 1) + "]")
            .getAsJsonArray();
    List<String> names = parameters(call.name());
    JsonObject arguments = new JsonObject();
    for (int i = 0; i < names.size(); i++) {
      // What a script may leave out is a mode of 0, or options that are all defaults.
      JsonElement value =
          i < values.size()
              ? values.get(i)
              : names.get(i).equals("mode") ? new JsonPrimitive(0) : new JsonObject();
      arguments.add(names.get(i), names.get(i).matches("flags|operation") ? asList(value) : value);
    }
    JsonObject request = new JsonObject();
    request.addProperty("pid", step.pid());
    request.addProperty("call", text.substring(0, text.indexOf('(')));
    request.add("args", arguments);
    return ascii(request);
  }

  /** Flags are always a list, so that a model can ask whether one is in it. */
  private static JsonElement asList(JsonElement flags) {
    if (flags.isJsonArray()) {
      return flags;
    }
    JsonArray list = new JsonArray();
    if (!flags.equals(new JsonPrimitive(0))) {
      list.add(flags);
    }
    return list;
  }

  /** A request as a line of a script, which the notation's parser then judges. */
  static String toNotation(String line) {
    JsonObject request = parseObject(line);
    JsonObject arguments =
        request.get("args") instanceof JsonObject given ? given : new JsonObject();
    String call = request.get("call") instanceof JsonPrimitive name ? name.getAsString() : "";
    String form =
        arguments.get("command") instanceof JsonPrimitive command && call.equals("fcntl")
            ? command.getAsString()
            : call;
    String written =
        parameters(form).stream()
            .takeWhile(arguments::has)
            .map(name -> notation(name, arguments.get(name)))
            .collect(Collectors.joining(", "));
    return (request.has("pid") && !request.get("pid").equals(new JsonPrimitive(1))
            ? "[pid " + request.get("pid") + "] "
            : "")
        + call
        + "("
        + written
        + ")";
  }

  private static String notation(String name, JsonElement value) {
    if (value instanceof JsonObject fields) {
      return fields.entrySet().stream()
          .map(field -> field.getKey() + "=" + notation("", field.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (value instanceof JsonArray list) {
      Stream<String> items = list.asList().stream().map(item -> notation("", item));
      return LISTS.contains(name)
          ? items.collect(Collectors.joining(", ", "[", "]"))
          : list.isEmpty() ? "0" : items.collect(Collectors.joining("|"));
    }
    if (value.isJsonNull()) {
      return "NULL";
    }
    if (!BYTES.contains(name)) {
      return value.getAsString();
    }
    if (value.getAsString().chars().anyMatch(c -> c > 0xff)) {
      throw new JsonParseException(
          "each character of " + name + " stands for one byte, and so is at most \\u00ff");
    }
    return Bytes.copyOf(value.getAsString().getBytes(StandardCharsets.ISO_8859_1)).toString();
  }

  /** The names in the call's usage, where that of an fcntl command is {@code command}. */
  private static List<String> parameters(String call) {
    String usage = USAGES.getOrDefault(call, "()");
    return Pattern.compile("[\\w|]+")
        .matcher(usage.substring(usage.indexOf('(')))
        .results()
        .map(word -> word.group().equals(call) && call.startsWith("F_") ? "command" : word.group())
        .toList();
  }

  static JsonObject parseObject(String line) {
    String problem = "the line is not one JSON object, such as " + RESET;
    JsonObject object;
    try {
      object = GSON.fromJson(line, JsonObject.class);
    } catch (JsonParseException e) {
      throw new JsonParseException(problem, e);
    }
    if (object == null) {
      throw new JsonParseException(problem);
    }
    return object;
  }

  /** So that no locale can change what the other side reads. */
  static String ascii(JsonElement value) {
    return Pattern.compile("[^ -~]")
        .matcher(value.toString())
        .replaceAll(
            other ->
                other
                    .group()
                    .chars()
                    .mapToObj(c -> String.format("\\\\u%04x", c))
                    .collect(Collectors.joining()));
  }
}
