package dev.inodium.grader.protocol;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.inodium.vfs.script.ScriptLimits;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the text of arguments and results as JSON values, in which both forms of the protocol are
 * then compared. Bytes become a string with one character for each, a name or a time becomes a
 * string, flags a list, and a device number an object.
 */
final class ScriptToJson {
  static final int DEEPEST = 8;
  private static final Pattern ATOM = Pattern.compile("\\d+:\\d+|-?[\\w.]+(?:\\|\\w+)*+");
  private static final Pattern NUMBER = Pattern.compile("-?(0x\\p{XDigit}+|\\d+)");

  private final String text;
  private int at;

  private ScriptToJson(String text) {
    this.text = text;
  }

  /** Throws IllegalArgumentException unless the text is one value. */
  static JsonElement parse(String text) {
    ScriptToJson terms = new ScriptToJson(text);
    JsonElement value = terms.value(0);
    if (terms.peek() != '\n') {
      throw new IllegalArgumentException("text after the value");
    }
    return value;
  }

  private JsonElement value(int depth) {
    if (depth > DEEPEST) {
      throw new IllegalArgumentException("nested too deeply");
    }
    if (take('[')) {
      JsonArray list = new JsonArray();
      items(']', () -> list.add(value(depth + 1)));
      return list;
    }
    if (take('{')) {
      JsonObject fields = new JsonObject();
      items(
          '}',
          () -> {
            String name = atom();
            require('=');
            JsonElement value = value(depth + 1);
            fields.add(name, name.equals("flags") ? asFlags(value) : value);
          });
      return fields;
    }
    return peek() == '"' ? bytes() : scalar(atom());
  }

  private void items(char closing, Runnable item) {
    if (!take(closing)) {
      do {
        item.run();
      } while (take(','));
      require(closing);
    }
  }

  /** Flags are always a list, so that a model can ask whether one is in it. */
  static JsonElement asFlags(JsonElement flags) {
    if (flags.isJsonArray()) {
      return flags;
    }
    JsonArray list = new JsonArray();
    if (!flags.equals(new JsonPrimitive(0))) {
      list.add(flags);
    }
    return list;
  }

  private static JsonElement scalar(String atom) {
    int colon = atom.indexOf(':');
    if (colon >= 0) {
      JsonObject device = new JsonObject();
      device.addProperty("major", Long.parseLong(atom.substring(0, colon)));
      device.addProperty("minor", Long.parseLong(atom.substring(colon + 1)));
      return device;
    }
    if (atom.contains("|")) {
      JsonArray parts = new JsonArray();
      Pattern.compile("\\|").splitAsStream(atom).forEach(part -> parts.add(scalar(part)));
      return parts;
    }
    return NUMBER.matcher(atom).matches()
        ? new JsonPrimitive(Long.decode(atom))
        : new JsonPrimitive(atom);
  }

  private JsonElement bytes() {
    StringBuilder bytes = new StringBuilder();
    for (at++; next() != '"'; ) {
      char c = text.charAt(at - 1);
      char escape = c == '\\' ? next() : ' ';
      if (c != '\\') {
        bytes.append(c);
      } else if (escape == 'x') {
        bytes.append((char) HexFormat.fromHexDigits("" + next() + next()));
      } else {
        bytes.append(escape == 'n' ? '\n' : escape == 't' ? '\t' : escape == 'r' ? '\r' : escape);
      }
    }
    int times = take('*') ? Integer.parseInt(atom()) : 1;
    if ((long) times * bytes.length() > ScriptLimits.MAX_BYTES) {
      throw new IllegalArgumentException("too many bytes");
    }
    return new JsonPrimitive(bytes.toString().repeat(times));
  }

  private String atom() {
    peek();
    Matcher atom = ATOM.matcher(text).region(at, text.length());
    if (!atom.lookingAt()) {
      throw new IllegalArgumentException("no value");
    }
    at = atom.end();
    return atom.group();
  }

  private char next() {
    if (at == text.length()) {
      throw new IllegalArgumentException("the line ends in a string");
    }
    return text.charAt(at++);
  }

  private char peek() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at < text.length() ? text.charAt(at) : '\n';
  }

  private boolean take(char wanted) {
    boolean found = peek() == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private void require(char wanted) {
    if (!take(wanted)) {
      throw new IllegalArgumentException("no " + wanted);
    }
  }
}
