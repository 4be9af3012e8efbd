package dev.inodium.kernel.tools.fault;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.notation.Call;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Groups of calls that do one thing, since a rule's author should not have to know which of them a
 * library uses.
 */
public final class CallFamilies {
  public static final Set<String> TRANSFERS = Set.of("read", "pread", "write", "pwrite");
  public static final Set<String> OPENS = Set.of("open", "openat", "creat");
  public static final Set<String> SYNCS = Set.of("fsync", "fdatasync", "sync");

  /** What Linux never fails, and what is no system call. */
  private static final Set<String> INFALLIBLE =
      Set.of(
          "sync",
          "exit",
          "umask",
          "getresuid",
          "getresgid",
          "getgroups",
          "getrlimit",
          "boot",
          "resume",
          "tick",
          "dump",
          "ttyin",
          "ttyout",
          "times",
          "ftimes",
          "statx");

  public static final Set<String> FALLIBLE =
      Call.usages().keySet().stream()
          .filter(name -> !INFALLIBLE.contains(name))
          .collect(Collectors.toUnmodifiableSet());

  private static final Map<String, String> PATTERNS =
      Map.ofEntries(
          Map.entry("open", "open|openat|creat"),
          Map.entry("read", "p?read"),
          Map.entry("write", "p?write"),
          Map.entry("fsync", "fsync|fdatasync"),
          Map.entry("truncate", "f?truncate"),
          Map.entry("stat", "[lf]?stat|fstatat"),
          Map.entry("access", "access|faccessat"),
          Map.entry("chmod", "f?chmod(at)?"),
          Map.entry("chown", "[lf]?chown(at)?"),
          Map.entry("fcntl", "F_.*"));

  private CallFamilies() {}

  public static Set<String> named(String name) {
    if (name.equals("sync")) {
      return Set.of(name);
    }
    Pattern family =
        Pattern.compile(
            PATTERNS.getOrDefault(
                name, Pattern.quote(name) + "(at2?)?|f(?=.*xattr)" + Pattern.quote(name)));
    Set<String> members =
        FALLIBLE.stream()
            .filter(call -> family.matcher(call).matches())
            .collect(Collectors.toSet());
    if (members.isEmpty()) {
      throw new IllegalArgumentException(
          "there is no call " + name + " that can fail; the calls are " + new TreeSet<>(FALLIBLE));
    }
    return members;
  }

  /** How many bytes a read or write asks to move, and 0 for other calls. */
  public static int lengthOf(Call call) {
    return !TRANSFERS.contains(call.name())
        ? 0
        : call.arguments().get(1) instanceof Bytes data
            ? data.length()
            : call.argument(1, Integer.class);
  }
}
