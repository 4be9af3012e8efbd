package dev.inodium.generator.script;

import static dev.inodium.vfs.RenameFlags.RENAME_EXCHANGE;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_SET;
import static java.util.Objects.requireNonNull;

import dev.inodium.generator.session.Emulator;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a script has done so far, learnt by running it on the emulator as it is generated. This is
 * what lets most calls name something that exists.
 */
final class ScriptState implements AutoCloseable {
  static final Set<String> OPENING =
      Set.of("open", "openat", "creat", "dup", "dup2", "dup3", "F_DUPFD", "F_DUPFD_CLOEXEC");
  private static final Pattern RESHAPING =
      Pattern.compile("(open|creat|mk|rm|link|unlink|symlink|rename|mount|umount).*");

  /** An open descriptor, and the file that it is on. */
  record Open(int fd, Stat file, OpenFlags flags) {}

  /** A path that exists. */
  record Place(String path, FileType type) {}

  private static final class Actor {
    final UnixProcess process;
    final Map<Integer, Open> descriptors = new TreeMap<>();
    @Nullable Call blockedIn;
    @Nullable Stat waitsOn;

    Actor(UnixProcess process) {
      this.process = process;
    }
  }

  private final UnixSystem system;
  private final Map<String, PathName> parsed = new HashMap<>();
  private final NavigableMap<Integer, Actor> actors = new TreeMap<>();
  private @Nullable List<Place> places;
  private boolean racy;
  private boolean renamedOver;
  private boolean isPartlyHidden;

  ScriptState(SystemConfig config) {
    system = Emulator.boot(config);
    actors.put(1, new Actor(system.init()));
  }

  /** The processes that can make a step, if only {@code resume}. */
  List<Integer> pids() {
    return List.copyOf(actors.keySet());
  }

  boolean isBlocked(int pid) {
    return actor(pid).blockedIn != null;
  }

  long runnable() {
    return actors.values().stream().filter(actor -> actor.blockedIn == null).count();
  }

  /**
   * Whether two processes wait on one file. Which of them Linux lets go first is a race, so the
   * script must end.
   */
  boolean isRacy() {
    return racy;
  }

  /**
   * Whether a rename has replaced or exchanged an entry, after which tmpfs's directory offsets are
   * out of order.
   */
  boolean hasRenamedOver() {
    return renamedOver;
  }

  /**
   * Whether a directory's next entry and all older ones have gone, upon which tmpfs lists the rest
   * again.
   */
  boolean isPastOldestEntry(int pid, int fd) {
    UnixProcess process = actor(pid).process;
    try {
      long offset = process.lseek(fd, 0, SEEK_CUR);
      boolean nothingLeft = process.getdents(fd, 4096).isEmpty();
      process.lseek(fd, offset, SEEK_SET);
      return nothingLeft && offset != Integer.MAX_VALUE;
    } catch (ErrnoException e) {
      return false;
    }
  }

  /** The descriptors that the script itself opened. */
  List<Open> descriptors(int pid) {
    return List.copyOf(actor(pid).descriptors.values());
  }

  /**
   * One object for each text, as a program keeps its paths, since the emulator has a short cut for
   * those.
   */
  PathName parse(String path) {
    return parsed.computeIfAbsent(path, PathName::of);
  }

  Optional<Stat> status(int pid, int fd) {
    try {
      return Optional.of(actor(pid).process.fstat(fd));
    } catch (ErrnoException e) {
      return Optional.empty();
    }
  }

  Optional<String> workingDirectory(int pid) {
    try {
      return Optional.of(actor(pid).process.getcwd().text());
    } catch (ErrnoException e) {
      return Optional.empty();
    }
  }

  List<Place> places() {
    if (places == null) {
      try {
        places =
            system.dump().stream()
                .map(entry -> new Place(entry.path().toString(), entry.stat().type()))
                .toList();
      } catch (ErrnoException e) {
        throw new UncheckedIOException(e);
      }
    }
    return places;
  }

  void apply(Step step) {
    Actor actor = actor(step.pid());
    Call call = Objects.requireNonNullElse(actor.blockedIn, step.call());
    Stat target = actor.blockedIn == null ? target(actor, call) : actor.waitsOn;
    int placesBefore = call.name().startsWith("rename") ? places().size() : 0;
    Result result = step.call().invoke(actor.process);
    actor.blockedIn = null;
    actor.waitsOn = null;
    if (result instanceof Result.Blocked) {
      racy |=
          target == null
              || actors.values().stream()
                  .anyMatch(other -> other.waitsOn != null && other.waitsOn.isSameFile(target));
      actor.blockedIn = call;
      actor.waitsOn = target;
    } else if (result instanceof Result.Success success) {
      learn(actor, call, success.value());
      // A mount can hide the place, so from then on any rename is taken for one.
      renamedOver |=
          placesBefore > 0
              && (places().size() != placesBefore
                  || call.arguments().contains(RENAME_EXCHANGE)
                  || isPartlyHidden);
    }
  }

  /** The file that a call would wait on. */
  private static @Nullable Stat target(Actor actor, Call call) {
    try {
      return switch (call.name()) {
        case "open", "creat" -> actor.process.stat(call.paths().get(0));
        case "openat" ->
            actor.process.fstatat(
                call.argument(0, Integer.class), call.paths().get(0), AtFlags.NONE);
        case "read", "write", "flock", "lockf", "F_SETLKW", "F_OFD_SETLKW" ->
            actor.process.fstat(call.argument(0, Integer.class));
        default -> null;
      };
    } catch (ErrnoException e) {
      return null;
    }
  }

  private void learn(Actor actor, Call call, Object value) {
    if (RESHAPING.matcher(call.name()).matches()) {
      places = null;
    }
    isPartlyHidden |= call.name().equals("mount");
    if (value instanceof UnixProcess process) {
      Actor child = new Actor(process);
      child.descriptors.putAll(actor.descriptors);
      actors.put(process.pid(), child);
    } else if (value instanceof PipeEnds ends) {
      examine(actor, ends.read());
      examine(actor, ends.write());
    } else if (OPENING.contains(call.name())) {
      examine(actor, (Integer) value);
    } else if (call.name().equals("close") || call.name().equals("execve")) {
      List.copyOf(actor.descriptors.keySet()).forEach(fd -> examine(actor, fd));
    } else if (call.name().equals("exit")) {
      actors.remove(actor.process.pid());
    }
  }

  private static void examine(Actor actor, int fd) {
    try {
      actor.descriptors.put(
          fd, new Open(fd, actor.process.fstat(fd), actor.process.fcntlGetFl(fd)));
    } catch (ErrnoException e) {
      actor.descriptors.remove(fd);
    }
  }

  private Actor actor(int pid) {
    return requireNonNull(actors.get(pid));
  }

  @Override
  public void close() {
    system.close();
  }
}
