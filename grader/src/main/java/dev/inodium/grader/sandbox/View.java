package dev.inodium.grader.sandbox;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a contained program can read. For a file, the rule on the nearest folder above it holds. */
public final class View {
  private static final Set<String> SYSTEM =
      Set.of(
          "bin", "sbin", "lib", "lib32", "lib64", "libx32", "usr", "etc", "opt", "nix", "gnu",
          "snap", "sys", "proc", "dev");

  /** They would matter only to a grader that runs as root. */
  private static final List<Path> SYSTEM_SECRETS =
      Stream.of("shadow", "shadow-", "gshadow", "gshadow-", "ssh", "ssl/private")
          .map(name -> Path.of("/etc", name))
          .toList();

  /** By real path, whether it is shown. */
  private final Map<Path, Boolean> rules = new TreeMap<>();

  /** The real path of each that is shown and was named through a link. */
  private final Map<Path, Path> aliases = new HashMap<>();

  private View() {}

  /** The system's programs and libraries, with these files besides and without these secrets. */
  public static View ofSystem(Collection<Path> readable, Collection<Path> secrets) {
    View view = new View();
    view.set(
        Toolchains.entries(Path.of("/")).stream()
            .filter(top -> !SYSTEM.contains(String.valueOf(top.getFileName())))
            .filter(top -> !Files.isSymbolicLink(top))
            .toList(),
        false);
    // Where submissions are unpacked.
    view.set(List.of(Path.of(System.getProperty("java.io.tmpdir"))), false);
    return view.complete(readable, secrets);
  }

  /**
   * Everything but the home folder and these secrets. It is for a command of the user's own, which
   * may need any file.
   */
  public static View ofMachine(Collection<Path> readable, Collection<Path> secrets) {
    return new View().complete(readable, secrets);
  }

  private View complete(Collection<Path> readable, Collection<Path> secrets) {
    for (Path home : Toolchains.homes()) {
      set(List.of(home), false);
      // Keys stay hidden even from a model that lives in the home folder itself.
      set(
          Toolchains.entries(home).stream()
              .filter(entry -> String.valueOf(entry.getFileName()).startsWith("."))
              .filter(entry -> !Files.isSymbolicLink(entry))
              .toList(),
          false);
    }
    set(SYSTEM_SECRETS, false);
    set(Toolchains.find(), true);
    set(readable, true);
    set(secrets, false);
    return this;
  }

  /** This with a submission's own files too, even if they lie among secrets. */
  public View withOwn(Collection<Path> files) {
    View view = new View();
    view.rules.putAll(rules);
    view.aliases.putAll(aliases);
    view.set(files, true);
    return view;
  }

  private void set(Collection<Path> paths, boolean shown) {
    for (Path path : paths) {
      try {
        Path real = path.toRealPath();
        // The sandbox has a /dev and a /proc of its own.
        if (real.getNameCount() > 0 && !real.startsWith("/dev") && !real.startsWith("/proc")) {
          rules.put(real, shown);
        }
        if (shown && !real.equals(path.toAbsolutePath().normalize())) {
          aliases.put(path.toAbsolutePath().normalize(), real);
        }
      } catch (IOException missing) {
        // There is nothing to show or hide.
      }
    }
  }

  /** The rules that differ from the one above them, each after those above it. */
  Map<Path, Boolean> changes() {
    Map<Path, Boolean> changes = new LinkedHashMap<>();
    rules.forEach(
        (path, shown) -> {
          if (shown != isShownAround(path)) {
            changes.put(path, shown);
          }
        });
    return changes;
  }

  /** Those of the links that lie in a hidden folder. */
  Map<Path, Path> hiddenAliases() {
    Map<Path, Path> hidden = new TreeMap<>(aliases);
    hidden.keySet().removeIf(this::isShownAround);
    return hidden;
  }

  private boolean isShownAround(Path path) {
    for (Path above = path.getParent(); above != null; above = above.getParent()) {
      Boolean shown = rules.get(above);
      if (shown != null) {
        return shown;
      }
    }
    return true;
  }
}
