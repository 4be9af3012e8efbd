package dev.inodium.conformance.crash;

import dev.inodium.generator.session.Session;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.tools.crash.Cursor;
import dev.inodium.kernel.tools.crash.Disk;
import dev.inodium.kernel.tools.crash.Recorder;
import dev.inodium.kernel.tools.crash.Recording;
import dev.inodium.kernel.tools.crash.Search;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import dev.inodium.vfs.notation.Step;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * What power loss after a script's last call can leave.
 *
 * @param trees the distinct trees, each as {@code dump()} prints it in a script of its own, sorted
 * @param areAll false if there were more states than the bound, and these are a sample
 */
public record PowerCut(SortedSet<String> trees, boolean areAll) {
  /**
   * The starting state counts as durable, and results written in the script are ignored.
   *
   * @throws IllegalArgumentException if the script changes nothing, or too much
   */
  public static PowerCut after(Script script, CrashModel model, int bound, long seed)
      throws ScriptException {
    return after(script, model, bound, seed, PowerCut::dump);
  }

  /** With another way to print a tree, which closes the system that it is given. */
  public static PowerCut after(
      Script script, CrashModel model, int bound, long seed, Function<UnixSystem, String> print)
      throws ScriptException {
    Recording recording =
        record(
            script,
            model == CrashModel.EXT4
                ? Disk.ext4(Disk.USUAL_SECTOR)
                : Disk.posix(Disk.USUAL_SECTOR));
    Cursor cursor = new Cursor(recording);
    SortedSet<String> trees = new TreeSet<>();
    Search.Visitor collector =
        visit -> {
          String tree = print.apply(cursor.boot());
          boolean fits = trees.size() < bound || trees.contains(tree);
          if (fits) {
            trees.add(tree);
          }
          return fits;
        };
    Search.Coverage covered = new Search(recording, cursor, collector).runAtTheEnd(bound, seed);
    return new PowerCut(trees, covered.unfinished().isEmpty() && covered.sampled() == 0);
  }

  private static Recording record(Script script, Disk disk) throws ScriptException {
    Recorder recorder = new Recorder(disk);
    try (Session session =
        Session.start(
            config -> Kernel.builder().config(config).intercept(recorder).build(), script)) {
      recorder.start((Kernel) session.system(), script.config());
      String firstFailure = "";
      for (Script.Statement statement : script.statements()) {
        String result = session.perform(script, statement).text();
        if (firstFailure.isEmpty() && result.startsWith("-1 ")) {
          firstFailure = "; line " + statement.number() + " gives " + result;
        }
      }
      Recording recording = recorder.finish();
      if (recording.isEmpty()) {
        throw new IllegalArgumentException(
            "the script changes no file, so power loss has nothing to lose" + firstFailure);
      }
      return recording;
    }
  }

  /** The tree of a system that has just started, which this closes. */
  public static String dump(UnixSystem system) {
    try (Session session = new Session(system)) {
      return session.perform(new Step(1, Call.of("dump"))).text();
    }
  }
}
