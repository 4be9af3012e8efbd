package dev.inodium.vfs.notation;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Result;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A call as it was typed. It may be in C's form, with a buffer and a length, and may read and set
 * variables, whose values are known only when the script runs.
 */
final class TypedCall {
  /** What variables hold when a call is bound: a {@link Value.Numeral} or a {@link Value.Text}. */
  interface Scope {
    Value valueOf(String name, int at) throws SyntaxError;
  }

  /** Where C has the buffer that a call fills. */
  private static final Map<String, Integer> BUFFER_AT =
      Map.ofEntries(
          Map.entry("read", 1),
          Map.entry("pread", 1),
          Map.entry("stat", 1),
          Map.entry("lstat", 1),
          Map.entry("fstat", 1),
          Map.entry("fstatat", 2),
          Map.entry("statvfs", 1),
          Map.entry("fstatvfs", 1),
          Map.entry("readlink", 1),
          Map.entry("readlinkat", 2),
          Map.entry("getcwd", 0),
          Map.entry("pipe2", 0));

  /** Those whose buffer is followed by a size that the script's own form lacks. */
  private static final Set<String> SIZED = Set.of("readlink", "readlinkat", "getcwd");

  private static final Pattern DECIMAL =
      Pattern.compile("[\\w\\s|()]*?\\b([1-9]\\d+|[89])[uUlL]*\\b");

  private final Signature signature;
  private final List<Value> values;
  private final int closing;
  private final String text;
  private final @Nullable String assigned;
  private @Nullable String buffer;

  /** How many bytes to write, or how many the buffer takes. */
  private @Nullable Value size;

  private boolean readsVariables;
  private @Nullable String warning;

  TypedCall(
      Signature signature,
      List<Value> given,
      @Nullable String assigned,
      String line,
      int start,
      int closing)
      throws SyntaxError {
    this.signature = signature;
    this.values = new ArrayList<>(given);
    this.assigned = assigned;
    this.closing = closing;
    this.text = line.substring(start, closing + 1);
    takeArgumentsOfC();
    for (int i = 0; i < Math.min(values.size(), signature.parameters().size()); i++) {
      if (signature.parameters().get(i).type() == Mode.class) {
        warnOfDecimal(DECIMAL.matcher(line).region(values.get(i).at(), closing));
      }
    }
  }

  /** Each C form has more arguments than the script's own, so no call can be read both ways. */
  private void takeArgumentsOfC() throws SyntaxError {
    String name = signature.name();
    int extra = values.size() - signature.parameters().size();
    Integer place = BUFFER_AT.get(name);
    if (place != null && extra == (SIZED.contains(name) ? 2 : 1)) {
      buffer = nameOf(values.get(place));
      if (buffer != null) {
        size = extra == 2 ? values.remove(place + 1) : null;
        values.remove((int) place);
      }
    } else if (extra == 1 && (name.equals("write") || name.equals("pwrite"))) {
      size = values.remove(2);
      if (values.get(1) instanceof Value.Address address) {
        values.set(1, new Value.Variable(address.at(), List.of(address.name()), 0));
      }
    } else if (extra == 1 && name.equals("exit")) {
      Scalars.int32(values.remove(0));
    }
  }

  private static @Nullable String nameOf(Value value) {
    if (value instanceof Value.Variable variable
        && variable.names().size() == 1
        && variable.bits() == 0) {
      return variable.names().get(0);
    }
    return value instanceof Value.Address address ? address.name() : null;
  }

  private void warnOfDecimal(Matcher mode) {
    if (mode.lookingAt() && mode.group(1).length() < 10) {
      String digits = mode.group(1);
      warning =
          "the mode "
              + digits
              + " is decimal, as in C, and so means "
              + Mode.of(Integer.parseInt(digits))
              + (digits.matches("[0-7]+")
                  ? "; did you mean 0" + digits + "?"
                  : "; a mode in octal begins with 0");
    }
  }

  /** Notes a count that is too large for the buffer, given the sizes of those declared. */
  void warnOfOverflow(Map<String, Long> sizes) {
    Long room = buffer == null ? null : sizes.get(buffer);
    if (room == null) {
      return;
    }
    Value count = signature.name().matches("p?read") && values.size() > 1 ? values.get(1) : size;
    if (count instanceof Value.Numeral asked && asked.value() > room) {
      warning =
          buffer
              + " has "
              + room
              + " bytes, so in C a count of "
              + asked.value()
              + " could overflow it";
    }
  }

  /** The call, checked as far as it can be while each variable has only a stand-in. */
  Call check(Scope standIns) throws SyntaxError {
    Call call =
        bind(
            (name, at) -> {
              readsVariables = true;
              return standIns.valueOf(name, at);
            },
            false);
    boolean plain = !readsVariables && assigned == null && buffer == null && warning == null;
    return plain ? call : new Call(signature, call.arguments(), this);
  }

  /** The call that is meant, now that the variables have values. */
  Call resolve(Scope scope) throws SyntaxError {
    return bind(scope, true);
  }

  private Call bind(Scope scope, boolean running) throws SyntaxError {
    List<Parameter<?>> parameters = signature.parameters();
    if (values.size() > parameters.size()) {
      throw new SyntaxError(
          values.get(parameters.size()).at(), "too many arguments; write " + signature.usage());
    }
    List<Object> arguments = new ArrayList<>(parameters.size());
    for (int i = 0; i < parameters.size(); i++) {
      Parameter<?> parameter = parameters.get(i);
      Object argument;
      try {
        argument =
            i < values.size()
                ? parameter.reader().read(substitute(values.get(i), scope))
                : parameter.omitted();
      } catch (SyntaxError e) {
        throw new SyntaxError(
            e.at, e.problem + " (for " + parameter.name() + " in " + signature.usage() + ")");
      }
      if (argument == null) {
        throw new SyntaxError(
            closing,
            "the argument " + parameter.name() + " is missing; write " + signature.usage());
      }
      arguments.add(argument);
    }
    if (size != null) {
      int count = count(size, scope);
      if (buffer == null && (running || values.get(1) instanceof Value.Text)) {
        arguments.set(1, first(count, (Bytes) arguments.get(1), size.at()));
      }
    }
    return new Call(signature, List.copyOf(arguments));
  }

  private static int count(Value size, Scope scope) throws SyntaxError {
    return Scalars.COUNT.reader().read(substitute(size, scope));
  }

  /** A string in C has one more byte than it shows. */
  private Bytes first(int count, Bytes data, int at) throws SyntaxError {
    Bytes all =
        values.get(1) instanceof Value.Text && count > data.length()
            ? data.concat(Bytes.of("\0"))
            : data;
    if (count > all.length()) {
      throw new SyntaxError(
          at,
          "the count is "
              + count
              + (values.get(1) instanceof Value.Text
                  ? ", but the data has only "
                      + data.length()
                      + "; write "
                      + signature.usage()
                      + ", which needs no count"
                  : ", but only "
                      + data.length()
                      + " bytes have been read into the buffer, and in C the rest could be"
                      + " anything; use the count that the read returned"));
    }
    return all.slice(0, count);
  }

  private static Value substitute(Value value, Scope scope) throws SyntaxError {
    if (value instanceof Value.Variable variable) {
      if (nameOf(variable) != null) {
        return scope.valueOf(variable.names().get(0), variable.at());
      }
      long bits = variable.bits();
      for (String name : variable.names()) {
        bits |= Scalars.int64(scope.valueOf(name, variable.at()));
      }
      return new Value.Numeral(variable.at(), bits);
    }
    if (value instanceof Value.Sequence list) {
      List<Value> items = new ArrayList<>();
      for (Value item : list.items()) {
        items.add(substitute(item, scope));
      }
      return new Value.Sequence(list.at(), items);
    }
    if (value instanceof Value.Fields record) {
      Map<String, Value> fields = new LinkedHashMap<>();
      for (Map.Entry<String, Value> field : record.fields().entrySet()) {
        fields.put(field.getKey(), substitute(field.getValue(), scope));
      }
      return new Value.Fields(record.at(), fields);
    }
    return value;
  }

  /** What is left of a result in a buffer of the size that was given. */
  Result fit(Result result, Scope scope) throws SyntaxError {
    if (buffer == null || size == null) {
      return result;
    }
    int room = count(size, scope);
    if (room == 0) {
      return new Result.Failure(Errno.EINVAL, "the buffer has no room");
    }
    if (!(result instanceof Result.Success success && success.value() instanceof Bytes path)
        || path.length() < room) {
      return result;
    }
    return signature.name().equals("getcwd")
        ? new Result.Failure(Errno.ERANGE, "the buffer is too small for the path")
        : new Result.Success(path.slice(0, room));
  }

  /** The variables that the call can set, each with a stand-in of its type. */
  Map<String, Object> declared() {
    Map<String, Object> all = new HashMap<>();
    if (buffer != null && signature.name().equals("pipe2")) {
      all.putAll(Map.of(buffer + "[0]", 0L, buffer + "[1]", 0L));
    } else if (buffer != null && !signature.name().contains("stat")) {
      all.put(buffer, Bytes.EMPTY);
    }
    if (assigned != null) {
      all.put(assigned, 0L);
    }
    return all;
  }

  @Nullable String assigned() {
    return assigned;
  }

  @Nullable String buffer() {
    return buffer;
  }

  @Nullable String warning() {
    return warning;
  }

  boolean readsVariables() {
    return readsVariables;
  }

  @Override
  public String toString() {
    return text;
  }
}
