package dev.inodium.grader.protocol;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import dev.inodium.vfs.Flags;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Calls in the JSON form of the protocol: <code>
 * {"pid":1,"call":"mkdir","args":{"path":"/d","mode":493}}</code>.
 */
public final class JsonCalls {
  public static final String RESET = "{\"pid\":1,\"call\":\"reset\",\"args\":{}}";

  private static final com.google.gson.Gson GSON =
      new GsonBuilder().setStrictness(Strictness.STRICT).create();

  private static final Map<String, String> USAGES = Call.usages();

  private static final Pattern NOT_ASCII = Pattern.compile("[^ -~]");
  private static final Pattern PARAMETER = Pattern.compile("\\w++(?!\\|)");

  private JsonCalls() {}

  public static String of(Step step) {
    Call call = step.call();
    String text = call.toString();
    String name = text.substring(0, text.indexOf('('));
    List<JsonElement> written =
        ScriptToJson.parse("[" + text.substring(name.length() + 1, text.length() - 1) + "]")
            .getAsJsonArray()
            .asList();
    List<Object> typed = new ArrayList<>(call.arguments());
    if (name.equals("fcntl")) {
      typed.add(1, call.name());
    }
    List<String> names = parameters(call.name());
    JsonObject arguments = new JsonObject();
    for (int i = 0; i < names.size(); i++) {
      // What a script may leave out is a mode of 0, or options that are all defaults.
      arguments.add(
          names.get(i),
          argument(typed.get(i), i < written.size() ? written.get(i) : new JsonObject()));
    }
    JsonObject request = new JsonObject();
    request.addProperty("pid", step.pid());
    request.addProperty("call", name);
    request.add("args", arguments);
    return ascii(request);
  }

  /** Gives each kind of argument one shape, where the notation has several. */
  private static JsonElement argument(Object typed, JsonElement written) {
    if (typed instanceof Mode mode) {
      return new JsonPrimitive(mode.bits());
    }
    if (typed instanceof Times times) {
      JsonArray both = new JsonArray();
      both.add(time(times.atime()));
      both.add(time(times.mtime()));
      return both;
    }
    // The one boolean is FD_CLOEXEC.
    return typed instanceof Flags<?> || typed instanceof Boolean
        ? ScriptToJson.asFlags(written)
        : written;
  }

  private static String time(Timespec time) {
    return time.isNow()
        ? "UTIME_NOW"
        : time.isOmit()
            ? "UTIME_OMIT"
            : String.format(Locale.ROOT, "%d.%09d", time.sec(), time.nsec());
  }

  /**
   * A request as a line of a script, which the notation's parser then judges. Throws
   * JsonParseException for a mistake of shape, which that parser could not describe.
   */
  static String toNotation(String line) {
    JsonObject request = parseObject(line);
    requireOnly(request, List.of("pid", "call", "args"), "a request has no member ");
    if (!(request.get("call") instanceof JsonPrimitive name && name.getAsString().matches("\\w+"))
        || (request.has("args") && !request.get("args").isJsonObject())) {
      throw new JsonParseException(
          "a request has the name of a call and an object of args, as in " + RESET);
    }
    String call = name.getAsString();
    JsonObject arguments =
        request.get("args") instanceof JsonObject given ? given : new JsonObject();
    String form =
        arguments.get("command") instanceof JsonPrimitive command && call.equals("fcntl")
            ? command.getAsString()
            : call;
    List<String> names =
        call.equals("fcntl") && !USAGES.containsKey(form)
            ? List.of("fd", "command")
            : parameters(form);
    if (USAGES.containsKey(form)) {
      requireOnly(arguments, names, form + " has no argument ");
    }
    String pid = request.has("pid") ? request.get("pid").toString() : "1";
    if (!pid.matches("\\d+")) {
      throw new JsonParseException("pid is a number");
    }
    return (pid.equals("1") ? "" : "[pid " + pid + "] ")
        + names.stream()
            .takeWhile(arguments::has)
            .map(parameter -> JsonToScript.ofArgument(parameter, arguments.get(parameter)))
            .collect(Collectors.joining(", ", call + "(", ")"));
  }

  private static void requireOnly(JsonObject object, List<String> known, String problem) {
    for (String key : object.keySet()) {
      if (!known.contains(key)) {
        throw new JsonParseException(
            problem + key + "; it has " + (known.isEmpty() ? "none" : String.join(", ", known)));
      }
    }
  }

  /**
   * The names in the call's usage, where that of an fcntl command is {@code command}, and mknod's
   * {@code type|mode} is {@code mode}.
   */
  private static List<String> parameters(String call) {
    String usage = USAGES.getOrDefault(call, "()");
    return PARAMETER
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
    return NOT_ASCII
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
