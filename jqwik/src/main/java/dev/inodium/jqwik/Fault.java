package dev.inodium.jqwik;

import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EDQUOT;
import static dev.inodium.vfs.Errno.EIO;
import static dev.inodium.vfs.Errno.EMFILE;
import static dev.inodium.vfs.Errno.ENOSPC;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.tools.fault.GeneratedRules;
import dev.inodium.vfs.Errno;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import org.jspecify.annotations.Nullable;

/**
 * One call that goes wrong, as an immutable value. It prints as the rule of {@link Faults} that it
 * stands for.
 */
public final class Fault {
  static final int USUAL_NTH = 10;

  /** Only errors that any such call can give, since another would be no fair test. */
  private static final Map<String, List<Errno>> ERRORS = errors();

  private static final Set<String> TRANSFERS = Set.of("read", "write");

  private final String call;
  private final int nth;

  /** Empty for a transfer of only one byte. */
  private final Optional<Errno> errno;

  private Fault(String call, int nth, Optional<Errno> errno) {
    this.call = call;
    this.nth = nth;
    this.errno = errno;
  }

  private static Map<String, List<Errno>> errors() {
    Map<String, List<Errno>> errors = new LinkedHashMap<>();
    List.of("write", "fsync", "rename", "mkdir", "link", "symlink")
        .forEach(call -> errors.put(call, List.of(EIO, ENOSPC, EDQUOT)));
    errors.put("open", List.of(EIO, EMFILE, EACCES));
    List.of("read", "close", "stat", "getdents", "readlink", "truncate", "chmod", "unlink", "rmdir")
        .forEach(call -> errors.put(call, List.of(EIO)));
    return errors;
  }

  /** Generates faults in any of the first ten of each kind of call, as {@code @ForAll} does. */
  public static Arbitrary<Fault> arbitrary() {
    return arbitrary(USUAL_NTH);
  }

  /**
   * Generates errors, and for reads and writes also short transfers.
   *
   * @param maxNth the latest of a kind of call that goes wrong, counting from 1
   * @param calls any of open, close, read, write, fsync, truncate, stat, chmod, getdents, mkdir,
   *     rmdir, rename, link, symlink, readlink and unlink, each with its relatives; all if none is
   *     given
   */
  public static Arbitrary<Fault> arbitrary(int maxNth, String... calls) {
    if (maxNth < 1) {
      throw new IllegalArgumentException("calls count from 1, so maxNth cannot be " + maxNth);
    }
    List<Fault> kinds = new ArrayList<>();
    for (String call : calls.length == 0 ? ERRORS.keySet() : List.of(calls)) {
      List<Errno> errors = ERRORS.get(call);
      if (errors == null) {
        throw new IllegalArgumentException(
            "no faults are generated for "
                + call
                + "; use some of "
                + new TreeSet<>(ERRORS.keySet()));
      }
      errors.forEach(error -> kinds.add(new Fault(call, 1, Optional.of(error))));
      if (TRANSFERS.contains(call)) {
        kinds.add(new Fault(call, 1, Optional.empty()));
      }
    }
    return Combinators.combine(Arbitraries.of(kinds), Arbitraries.integers().between(1, maxNth))
        .as((kind, nth) -> new Fault(kind.call, nth, kind.errno));
  }

  /**
   * Adds the rule, which counts calls from now on. Under {@link FreshFiles} it need not fire in
   * every try, but the property fails if no generated fault fires in any.
   */
  public void addTo(Faults faults) {
    Faults.RuleBuilder rule = faults.on(call).nth(nth);
    errno.ifPresentOrElse(rule::fail, () -> rule.shorten(1));
    GeneratedRules.markNewest(faults);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fault that
        && call.equals(that.call)
        && nth == that.nth
        && errno.equals(that.errno);
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  /** The Java that adds the rule. */
  @Override
  public String toString() {
    return "faults.on(\""
        + call
        + "\").nth("
        + nth
        + ")"
        + errno.map(error -> ".fail(Errno." + error + ")").orElse(".shorten(1)");
  }
}
