package dev.inodium.grader;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The model's number for each of the emulator's descriptors, where a model may choose its own. */
final class Descriptors {
  private static final Set<String> OPENING =
      Set.of("open", "openat", "creat", "pipe2", "dup", "F_DUPFD", "F_DUPFD_CLOEXEC");

  /** From here down are the numbers that stand in for one that the model uses otherwise. */
  private static final int SPARE = 999;

  private final Map<Integer, Map<Integer, Integer>> tables = new HashMap<>();

  /** The step with the model's numbers in it. */
  Step translated(Step step) {
    Call call = step.call();
    List<String> names = call.parameterNames();
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).endsWith("fd") && call.arguments().get(i) instanceof Integer ours) {
        int theirs = translated(step.pid(), ours);
        call = theirs == ours ? call : call.withArgument(i, theirs);
      }
    }
    return new Step(step.pid(), call);
  }

  private int translated(int pid, int fd) {
    Map<Integer, Integer> table = tableOf(pid);
    int unused = fd;
    for (int spare = SPARE; table.containsValue(unused); spare--) {
      unused = spare;
    }
    return table.getOrDefault(fd, unused);
  }

  /** Whether the call's result is a descriptor, or two. */
  static boolean areMadeBy(String call) {
    return OPENING.contains(call) || call.equals("dup2") || call.equals("dup3");
  }

  /**
   * Notes the descriptors that a call has made, and says whether the model's can be right: the one
   * that dup2 was given, or else any that is not in use. A model need not have 0 to 2.
   */
  boolean adopt(Expected expected, JsonElement ours, JsonElement theirs) {
    if (ours instanceof JsonArray ends) {
      return theirs instanceof JsonArray given
          && given.size() == 2
          && adopt(expected, ends.get(0), given.get(0))
          && adopt(expected, ends.get(1), given.get(1));
    }
    if (!theirs.toString().matches("\\d{1,9}")) {
      return false;
    }
    int pid = expected.step().pid();
    boolean fits =
        OPENING.contains(expected.call())
            ? !tableOf(pid).containsValue(theirs.getAsInt())
            : theirs.getAsInt() == translated(pid, ours.getAsInt());
    tableOf(pid).put(ours.getAsInt(), theirs.getAsInt());
    return fits;
  }

  void closed(int pid, int fd) {
    tableOf(pid).remove(fd);
  }

  void forked(int parent, int child) {
    tables.put(child, new HashMap<>(tableOf(parent)));
  }

  private Map<Integer, Integer> tableOf(int pid) {
    return tables.computeIfAbsent(pid, first -> new HashMap<>());
  }
}
