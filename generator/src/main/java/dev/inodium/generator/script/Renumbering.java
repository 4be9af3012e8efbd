package dev.inodium.generator.script;

import dev.inodium.generator.session.Emulator;
import dev.inodium.generator.session.Session;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;

/**
 * Drops steps from a script and renumbers the descriptors and processes of the rest, so that each
 * still means what it meant. Without this, a useless open could not go, since every later
 * descriptor would be off by one. It learns the numbers by running the script on the emulator.
 */
final class Renumbering {
  private static final Pattern DUPLICATING = Pattern.compile("dup.?|F_DUPFD.*");

  private final List<Step> steps;
  private final List<List<Integer>> made = new ArrayList<>();

  Renumbering(List<Step> steps) {
    this.steps = steps;
    try (Session session = start(steps)) {
      steps.forEach(step -> made.add(numbersMade(session, step)));
    }
  }

  List<Step> without(IntPredicate dropped) {
    List<Step> kept = new ArrayList<>();
    Map<Integer, Integer> pids = new HashMap<>();
    Map<Integer, Map<Integer, Integer>> descriptors = new HashMap<>();
    int latestFd = 3;
    try (Session session = start(dropped.test(0) ? List.of() : steps)) {
      for (int i = 0; i < steps.size(); i++) {
        Step old = steps.get(i);
        Map<Integer, Integer> fds = descriptors.computeIfAbsent(old.pid(), pid -> new HashMap<>());
        Step step =
            new Step(
                pids.getOrDefault(old.pid(), old.pid()),
                Simplifications.withArguments(
                    old.call(),
                    (parameter, argument) ->
                        parameter.matches("fd|.*dirfd") && argument instanceof Integer fd
                            ? fds.getOrDefault(fd, fd)
                            : argument));
        List<Integer> now = dropped.test(i) ? List.of() : numbersMade(session, step);
        if (!dropped.test(i)) {
          kept.add(step);
        }
        for (int k = 0; k < made.get(i).size(); k++) {
          // What a dropped step would have made is replaced by the nearest thing: the parent, the
          // original, or the latest descriptor.
          if (step.call().name().equals("fork")) {
            pids.put(made.get(i).get(k), now.isEmpty() ? step.pid() : now.get(k));
            descriptors.put(made.get(i).get(k), new HashMap<>(fds));
          } else if (now.isEmpty()) {
            fds.put(
                made.get(i).get(k),
                DUPLICATING.matcher(step.call().name()).matches()
                    ? step.call().argument(0, Integer.class)
                    : latestFd);
          } else {
            latestFd = now.get(k);
            fds.put(made.get(i).get(k), latestFd);
          }
        }
      }
    }
    return kept;
  }

  private static Session start(List<Step> steps) {
    return new Session(Emulator.boot(Session.configOf(steps)));
  }

  /** Makes the step, and gives the pid or the descriptors that it made. */
  private static List<Integer> numbersMade(Session session, Step step) {
    if (session.objection(step).isEmpty()
        && session.perform(step).result() instanceof Result.Success success) {
      if (success.value() instanceof UnixProcess child) {
        return List.of(child.pid());
      }
      if (success.value() instanceof PipeEnds ends) {
        return List.of(ends.read(), ends.write());
      }
      if (ScriptState.OPENING.contains(step.call().name())) {
        return List.of((Integer) success.value());
      }
    }
    return List.of();
  }
}
