package dev.inodium.generator.script;

import static dev.inodium.vfs.Mode.S_ISGID;
import static dev.inodium.vfs.Mode.S_ISUID;
import static dev.inodium.vfs.MountFlags.MS_NOATIME;
import static dev.inodium.vfs.MountFlags.MS_RELATIME;
import static dev.inodium.vfs.MountFlags.MS_STRICTATIME;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_DATA;
import static dev.inodium.vfs.Whence.SEEK_HOLE;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.generator.Topic;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.Whence;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Makes scripts from seeds. Each dwells on one to three topics. */
public final class ScriptGenerator {
  private static final int MOST_PROCESSES = 5;

  private final List<Topic> topics;
  private final boolean privileged;
  private final Protections protections;

  /** Without privilege, the scripts keep to what the host backend can do with one user id. */
  public ScriptGenerator(Set<Topic> topics, boolean privileged, Protections protections) {
    this.topics =
        topics.stream().filter(topic -> privileged || !topic.needsRoot()).sorted().toList();
    this.privileged = privileged;
    this.protections = protections;
    if (this.topics.isEmpty()) {
      throw new IllegalArgumentException("no topic is left");
    }
  }

  /** The same seed always gives the same steps. */
  public List<Step> generate(long seed) {
    RandomChoices random = new RandomChoices(seed);
    Set<Topic> chosen = EnumSet.of(random.pick(topics));
    for (int extra = random.below(3); extra > 0; extra--) {
      Topic topic = random.pick(topics);
      if (chosen.stream().allMatch(other -> canMix(topic, other) && canMix(other, topic))) {
        chosen.add(topic);
      }
    }
    boolean relatime = chosen.equals(EnumSet.of(Topic.TIMES)) && random.percent(15);
    SystemConfig config = config(random, chosen, relatime);
    try (ScriptState state = new ScriptState(config)) {
      return new Draft(random, state, chosen, relatime).write(config);
    }
  }

  /**
   * The exceptions are where Linux's answer is not a function of the script, or the host backend
   * cannot show it.
   */
  private static boolean canMix(Topic one, Topic other) {
    // A stray path could open urandom for reading, and a real terminal's buffers are small.
    return one == other || (one != Topic.DEVICES && !(one == Topic.EXEC && other == Topic.TIMES));
  }

  private SystemConfig config(RandomChoices random, Set<Topic> chosen, boolean relatime) {
    MountFlags atime =
        relatime
            ? MS_RELATIME
            : chosen.contains(Topic.TIMES) && random.percent(8) ? MS_NOATIME : MS_STRICTATIME;
    MountOptions root =
        TreeCallGenerator.capacity(
            random,
            chosen.contains(Topic.LIMITS) && random.percent(75),
            MountOptions.DEFAULT.withFlags(atime));
    return SystemConfig.SCRIPT
        .withRoot(root)
        .withStandardLayout(chosen.contains(Topic.DEVICES))
        .withProtections(protections);
  }

  private static WeightedCalls moves(Topic topic) {
    return switch (topic) {
      case NAMES -> TreeCallGenerator.NAMES;
      case DATA -> FileCallGenerator.DATA;
      case DIRECTORIES -> TreeCallGenerator.DIRECTORIES;
      case USERS -> StatusCallGenerator.USERS;
      case TIMES -> StatusCallGenerator.TIMES;
      case LOCKS -> FileCallGenerator.LOCKS;
      case PIPES -> FileCallGenerator.PIPES;
      case DEVICES -> FileCallGenerator.DEVICES;
      case MOUNTS -> TreeCallGenerator.MOUNTS;
      case LIMITS -> FileCallGenerator.LIMITS;
      case XATTRS -> StatusCallGenerator.XATTRS;
      case EXEC -> StatusCallGenerator.EXEC;
    };
  }

  /** One script in the making. */
  private final class Draft {
    private final RandomChoices random;
    private final ScriptState state;
    private final Set<Topic> chosen;
    private final boolean ticksEveryTurn;
    private final List<Step> steps = new ArrayList<>();

    Draft(RandomChoices random, ScriptState state, Set<Topic> chosen, boolean ticksEveryTurn) {
      this.random = random;
      this.state = state;
      this.chosen = chosen;
      this.ticksEveryTurn = ticksEveryTurn;
    }

    List<Step> write(SystemConfig config) {
      steps.add(new Step(1, Call.of("boot", config)));
      setUp();
      // A tick takes milliseconds on the host, so scripts with many are short.
      int turns = ticksEveryTurn ? 25 : 40 + random.below(160);
      for (int i = 0; i < turns && state.runnable() > 0 && !state.isRacy(); i++) {
        turn();
      }
      lookAtEverything();
      return steps;
    }

    private void setUp() {
      if (chosen.contains(Topic.LOCKS) || chosen.contains(Topic.DATA)) {
        add(1, Call.of("open", PathName.of("/a"), O_RDWR.or(O_CREAT), Mode.of(0666)));
      }
      if (chosen.contains(Topic.LOCKS) && random.percent(50)) {
        add(1, Call.of("open", PathName.of("/b"), O_RDWR.or(O_CREAT), Mode.of(0666)));
      }
      if (chosen.contains(Topic.PIPES)) {
        add(
            1,
            random.percent(50)
                ? Call.of("pipe2", random.oneOf(O_RDONLY, O_NONBLOCK))
                : Call.of("mkfifo", PathName.of("/c"), Mode.of(0666)));
      }
      if (chosen.contains(Topic.DIRECTORIES)) {
        add(1, Call.of("open", PathName.of("/"), O_RDONLY, Mode.of(0)));
      }
      if (privileged
          && (chosen.contains(Topic.USERS)
              || (!Collections.disjoint(chosen, Set.of(Topic.EXEC, Topic.XATTRS, Topic.TIMES))
                  && random.percent(50)))) {
        addUsers();
      } else if (!Collections.disjoint(chosen, Set.of(Topic.LOCKS, Topic.PIPES, Topic.DEVICES))) {
        add(1, Call.of("fork"));
        add(1, Call.of("fork"));
      }
    }

    private void addUsers() {
      add(1, Call.of("chmod", PathName.of("/"), Mode.of(random.oneOf(0777, 0777, 01777, 02777))));
      add(1, Call.of("umask", Mode.of(random.oneOf(0, 0, 022))));
      for (int pid = 2; pid <= 4; pid++) {
        int uid = pid == 2 ? 1000 : 1001;
        int gid = pid == 3 ? 101 : 100;
        add(1, Call.of("fork"));
        add(
            pid,
            Call.of(
                "setgroups",
                random.<List<Integer>>oneOf(List.of(), List.of(200), List.of(100, 200))));
        add(pid, Call.of("setresgid", pid == 4 ? random.oneOf(100, 101, 0) : gid, gid, gid));
        add(
            pid,
            Call.of(
                "setresuid",
                pid == 4 ? random.oneOf(0, 1000) : uid,
                uid,
                pid == 4 ? random.oneOf(0, uid) : uid));
      }
    }

    private void turn() {
      int pid = random.pick(state.pids());
      if (state.isBlocked(pid)) {
        add(pid, Call.of("resume"));
      } else if (random.percent(2) && state.pids().size() < MOST_PROCESSES) {
        add(pid, Call.of("fork"));
      } else if (random.percent(1) && state.runnable() > 1) {
        add(pid, Call.of("exit"));
      } else {
        boolean timed = chosen.contains(Topic.TIMES);
        if (timed && (ticksEveryTurn || random.percent(3))) {
          lookAtTimes(pid);
          add(pid, Call.of("tick"));
        }
        ArgumentPicker turn = new ArgumentPicker(random, state, chosen, privileged, pid);
        for (Call call : moves(random.pick(List.copyOf(chosen))).play(turn)) {
          play(pid, call);
        }
      }
    }

    private void play(int pid, Call chosenCall) {
      // Root of a user namespace is not root enough to keep a file's set-id bits when it writes.
      Call call =
          privileged
              ? chosenCall
              : Simplifications.withArguments(
                  chosenCall,
                  (parameter, argument) ->
                      argument instanceof Mode mode ? mode.without(S_ISUID.or(S_ISGID)) : argument);
      add(
          pid,
          call.name().equals("lseek") && meetsKnownDifference(pid, call)
              ? call.withArgument(2, SEEK_SET)
              : call);
    }

    /**
     * After a rename over an entry tmpfs numbers later entries otherwise, and in a file's last
     * possible page its arithmetic overflows.
     */
    private boolean meetsKnownDifference(int pid, Call lseek) {
      Whence whence = lseek.argument(2, Whence.class);
      return state
          .status(pid, lseek.argument(0, Integer.class))
          .filter(
              file ->
                  file.type() == FileType.DIRECTORY
                      ? whence == SEEK_CUR && state.hasRenamedOver()
                      : (whence == SEEK_DATA || whence == SEEK_HOLE)
                          && file.size() > Long.MAX_VALUE - 4095)
          .isPresent();
    }

    /** Without following a link, so that looking changes nothing. */
    private void lookAtTimes(int pid) {
      state.places().stream()
          .limit(12)
          .forEach(place -> add(pid, Call.of("times", PathName.of(place.path()))));
      state.descriptors(pid).stream()
          .limit(4)
          .forEach(open -> add(pid, Call.of("ftimes", open.fd())));
    }

    private void lookAtEverything() {
      if (state.isRacy()) {
        return;
      }
      state.pids().stream().filter(state::isBlocked).forEach(pid -> add(pid, Call.of("resume")));
      state.pids().stream()
          .filter(pid -> !state.isBlocked(pid))
          .findFirst()
          .ifPresent(
              pid -> {
                if (chosen.contains(Topic.TIMES)) {
                  lookAtTimes(pid);
                }
                add(pid, Call.of("dump"));
              });
    }

    private void add(int pid, Call call) {
      Step step = new Step(pid, call);
      steps.add(step);
      state.apply(step);
    }
  }
}
