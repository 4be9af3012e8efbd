package dev.inodium.vfs.notation;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One form of call: how scripts write it, and the method that makes it.
 *
 * @param name the name in scripts, or for fcntl that of the command
 * @param method a method of {@code UnixProcess} or {@code UnixSystem}; null for {@code boot}, which
 *     is over before a script's first call
 */
record Signature(
    String name,
    @Nullable Method method,
    List<Parameter<?>> parameters,
    List<String> parameterNames) {
  Signature(String name, @Nullable Method method, List<Parameter<?>> parameters) {
    this(name, method, parameters, parameters.stream().map(Parameter::name).toList());
  }

  boolean isFcntl() {
    return ConstantNames.FCNTL_COMMANDS.containsKey(name);
  }

  /** The call as text, given the text of each argument. */
  String write(List<String> arguments) {
    if (!isFcntl()) {
      return name + "(" + String.join(", ", arguments) + ")";
    }
    List<String> withCommand = new ArrayList<>(arguments);
    withCommand.add(1, name);
    return "fcntl(" + String.join(", ", withCommand) + ")";
  }

  String usage() {
    return write(
        parameters.stream()
            .map(p -> p.omitted() == null ? p.name() : "[" + p.name() + "]")
            .toList());
  }
}
