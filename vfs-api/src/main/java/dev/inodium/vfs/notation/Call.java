package dev.inodium.vfs.notation;

import dev.inodium.vfs.CallBlockedException;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One call with its arguments, as immutable data. Its {@code toString} is the script notation. */
public final class Call {
  private final Signature signature;
  private final List<Object> arguments;

  private final @Nullable TypedCall typed;

  Call(Signature signature, List<Object> arguments) {
    this(signature, arguments, null);
  }

  Call(Signature signature, List<Object> arguments, @Nullable TypedCall typed) {
    this.signature = signature;
    this.arguments = arguments;
    this.typed = typed;
  }

  /** How a script wrote it, if that says more than its arguments do. */
  @Nullable TypedCall typed() {
    return typed;
  }

  private boolean hasVariables() {
    return typed != null && typed.readsVariables();
  }

  /**
   * The call of this {@link #name}, with the arguments that its method takes.
   *
   * @throws IllegalArgumentException if there is no such call, or the arguments do not fit
   */
  public static Call of(String name, Object... arguments) {
    Signature signature = Signatures.named(name);
    if (signature == null) {
      throw new IllegalArgumentException("unknown call " + name);
    }
    List<Parameter<?>> parameters = signature.parameters();
    boolean fits = arguments.length == parameters.size();
    for (int i = 0; fits && i < arguments.length; i++) {
      fits = parameters.get(i).type().isInstance(arguments[i]);
    }
    if (!fits) {
      throw new IllegalArgumentException(
          name
              + " takes "
              + parameters.stream().map(p -> p.type().getSimpleName()).toList()
              + ", not "
              + Arrays.toString(arguments));
    }
    return new Call(signature, List.of(arguments));
  }

  /** Every {@link #name}, with how the call is written, as in {@code open(path, flags, [mode])}. */
  public static Map<String, String> usages() {
    Map<String, String> usages = new LinkedHashMap<>();
    Signatures.all().forEach(signature -> usages.put(signature.name(), signature.usage()));
    return usages;
  }

  /**
   * The name, such as {@code open}. For fcntl it is that of the command, such as {@code F_SETLK}.
   */
  public String name() {
    return signature.name();
  }

  /**
   * The arguments, as the call's method takes them. A script's variable counts as 0, or as no
   * bytes.
   */
  public List<Object> arguments() {
    return arguments;
  }

  /** The names of the arguments, as in {@link #usages}. */
  public List<String> parameterNames() {
    return signature.parameterNames();
  }

  /** The argument at the index, which has the given type. */
  public <T> T argument(int index, Class<T> type) {
    return type.cast(arguments.get(index));
  }

  /** This call with one argument replaced. */
  public Call withArgument(int index, Object argument) {
    Object[] changed = arguments.toArray();
    changed[index] = argument;
    return of(name(), changed);
  }

  /** The arguments that are paths. */
  public List<PathName> paths() {
    return arguments.stream().filter(PathName.class::isInstance).map(PathName.class::cast).toList();
  }

  /**
   * Makes the call in the process.
   *
   * @throws IllegalStateException if a script gave it variables, which {@link Variables#resolve}
   *     has to replace first
   */
  public Result invoke(UnixProcess process) {
    if (hasVariables()) {
      throw new IllegalStateException(this + " has variables; give it to Variables.resolve first");
    }
    Method method = signature.method();
    if (method == null) {
      return Result.ZERO;
    }
    InterceptedProcess inner = InterceptedProcess.behind(process);
    if (inner != null && method.getDeclaringClass() != UnixSystem.class) {
      // As data, since each failure would be thrown twice more, with a stack trace each time.
      return inner.answer(this);
    }
    try {
      Object value =
          method.invoke(
              method.getDeclaringClass() == UnixSystem.class ? process.system() : process,
              arguments.toArray());
      return value instanceof Result resumed
          ? resumed
          : value == null ? Result.ZERO : new Result.Success(value);
    } catch (InvocationTargetException e) {
      return resultOf(e.getCause());
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot call " + method, e);
    }
  }

  private static Result resultOf(@Nullable Throwable thrown) {
    if (thrown instanceof ErrnoException failure) {
      return Result.Failure.of(failure);
    }
    if (thrown instanceof CallBlockedException) {
      return Result.BLOCKED;
    }
    if (thrown instanceof Error error) {
      throw error;
    }
    throw thrown instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(thrown);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Call that
        && name().equals(that.name())
        && arguments.equals(that.arguments)
        && ((!hasVariables() && !that.hasVariables()) || toString().equals(that.toString()));
  }

  @Override
  public int hashCode() {
    return Objects.hash(name(), arguments);
  }

  @Override
  public String toString() {
    if (hasVariables()) {
      return String.valueOf(typed);
    }
    List<String> written = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      Parameter<?> parameter = signature.parameters().get(i);
      if (!arguments.get(i).equals(parameter.omitted()) || signature.isFcntl()) {
        written.add(parameter.print(arguments.get(i)));
      }
    }
    return signature.write(written);
  }
}
