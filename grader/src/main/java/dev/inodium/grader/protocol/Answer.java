package dev.inodium.grader.protocol;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One line from a model, in either form of the protocol. */
public sealed interface Answer {
  record Value(JsonElement value) implements Answer {
    private static final Pattern START = Pattern.compile("-?\\d+$|[\"\\[{]|RLIM_INFINITY$");
  }

  record Failure(String errno) implements Answer {
    private static final Pattern TEXT = Pattern.compile("-1\\s+(E[A-Z0-9]+)");
  }

  record Blocked() implements Answer {}

  /** The model could not answer, and says why: a line that begins with {@code !}. */
  record Trouble(String message) implements Answer {}

  /** Empty if the line is no answer, as a debugging line is not. */
  static Optional<Answer> ofText(String line) {
    String text = line.strip();
    Matcher failure = Failure.TEXT.matcher(text);
    if (failure.matches()) {
      return Optional.of(new Failure(failure.group(1)));
    }
    if (text.startsWith("!")) {
      return Optional.of(new Trouble(text.substring(1).strip()));
    }
    if (text.equals("<blocked>")) {
      return Optional.of(new Blocked());
    }
    try {
      if (text.startsWith("O_")) {
        return Optional.of(new Value(ScriptToJson.asFlags(ScriptToJson.parse(text))));
      }
      return Value.START.matcher(text).lookingAt()
          ? Optional.of(new Value(ScriptToJson.parse(text)))
          : Optional.empty();
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  static Optional<Answer> ofJson(String line) {
    try {
      JsonObject answer = JsonCalls.parseObject(line);
      if (answer.get("error") instanceof JsonPrimitive errno) {
        return Optional.of(new Failure(errno.getAsString()));
      }
      if (answer.get("trouble") instanceof JsonPrimitive message) {
        return Optional.of(new Trouble(message.getAsString()));
      }
      if (new JsonPrimitive(true).equals(answer.get("blocked"))) {
        return Optional.of(new Blocked());
      }
      return Optional.ofNullable(answer.get("result")).map(Value::new);
    } catch (JsonParseException e) {
      return Optional.empty();
    }
  }

  /**
   * The answer to the named call in script notation. Empty if that would read as another answer, as
   * the string "5" would in place of a size.
   */
  default Optional<String> toText(String call) {
    String text =
        this instanceof Value value
            ? JsonToScript.ofResult(call, value.value())
            : this instanceof Failure failure
                ? "-1 " + failure.errno()
                : this instanceof Trouble trouble ? "! " + trouble.message() : "<blocked>";
    return ofText(text).filter(this::equals).map(same -> text);
  }

  default String toJson() {
    JsonObject answer = new JsonObject();
    if (this instanceof Value value) {
      answer.add("result", value.value());
    }
    if (this instanceof Failure failure) {
      answer.addProperty("error", failure.errno());
    }
    if (this instanceof Blocked) {
      answer.addProperty("blocked", true);
    }
    if (this instanceof Trouble trouble) {
      answer.addProperty("trouble", trouble.message());
    }
    return JsonCalls.ascii(answer);
  }
}
