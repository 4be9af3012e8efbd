package dev.inodium.vfs.notation;

import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.CallBlockedException;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns each method of a process into a {@link Call} for an interceptor. It is a proxy, so a new
 * call needs no code here.
 */
final class InterceptedProcess implements InvocationHandler {
  private final UnixProcess process;
  private final Interceptor interceptor;
  private final UnixSystem system;

  InterceptedProcess(UnixProcess process, Interceptor interceptor, UnixSystem system) {
    this.process = process;
    this.interceptor = interceptor;
    this.system = system;
  }

  static UnixProcess of(UnixProcess process, Interceptor interceptor, UnixSystem system) {
    return (UnixProcess)
        Proxy.newProxyInstance(
            UnixProcess.class.getClassLoader(),
            new Class<?>[] {UnixProcess.class},
            new InterceptedProcess(process, interceptor, system));
  }

  static @Nullable InterceptedProcess behind(UnixProcess process) {
    return process instanceof Proxy
            && Proxy.getInvocationHandler(process) instanceof InterceptedProcess handler
        ? handler
        : null;
  }

  @Override
  public Object invoke(Object proxy, Method method, Object @Nullable [] given) throws Throwable {
    Object[] arguments = given == null ? new Object[0] : given;
    Signature signature = Signatures.of(method);
    if (signature != null) {
      Call call = new Call(signature, List.of(arguments));
      return method.getReturnType() == Result.class
          ? interceptor.intercept(process, call)
          : make(call);
    }
    return switch (method.getName()) {
      case "system" -> system;
      case "pid", "hashCode" -> process.pid();
      case "equals" -> proxy == arguments[0];
      case "toString" -> process.toString();
      case "statIfExists" -> statIfExists((PathName) arguments[0], (AtFlags) arguments[1]);
      // An overload for convenience, which comes back here as the call that it stands for.
      default -> InvocationHandler.invokeDefault(proxy, method, arguments);
    };
  }

  /** The interface's default, without its exception for a missing file. */
  private Optional<Object> statIfExists(PathName path, AtFlags flags) throws ErrnoException {
    Call call =
        flags.isEmpty() || flags.equals(AtFlags.AT_SYMLINK_NOFOLLOW)
            ? Call.of(flags.isEmpty() ? "stat" : "lstat", path)
            : Call.of("fstatat", UnixProcess.AT_FDCWD, path, flags);
    Result result = answer(call);
    return result instanceof Result.Failure failure && failure.errno() == Errno.ENOENT
        ? Optional.empty()
        : Optional.of(valueOf(call, result));
  }

  Result answer(Call call) {
    Result result = interceptor.intercept(process, call);
    return result instanceof Result.Success success && success.value() instanceof UnixProcess child
        ? new Result.Success(of(child, interceptor, system))
        : result;
  }

  /** Has the interceptor answer, and returns or throws as the call's method would. */
  Object make(Call call) throws ErrnoException {
    return valueOf(call, answer(call));
  }

  private static Object valueOf(Call call, Result result) throws ErrnoException {
    if (result instanceof Result.Success success) {
      return success.value();
    }
    if (result instanceof Result.Failure failure) {
      throw failure
          .errno()
          .because(failure.reason())
          .in(call.name(), call.paths().toArray(new PathName[0]));
    }
    throw new CallBlockedException();
  }
}
