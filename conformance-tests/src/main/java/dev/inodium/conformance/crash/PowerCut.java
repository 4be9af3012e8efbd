package dev.inodium.conformance.crash;

import dev.inodium.conformance.session.Session;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.crash.CrashState;
import dev.inodium.kernel.crash.Disk;
import dev.inodium.kernel.crash.Point;
import dev.inodium.kernel.crash.Recorder;
import dev.inodium.kernel.crash.Recording;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.inside.Inside;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import dev.inodium.vfs.notation.Step;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * What power loss after a script's last call can leave.
 *
 * @param trees the distinct trees, each as {@code dump()} prints it in a script of its own, sorted
 * @param areAll false if there were more states than the bound, and these are a sample
 */
public record PowerCut(SortedSet<String> trees, boolean areAll) {
  /** The starting state counts as durable, and results written in the script are ignored. */
  public static PowerCut after(Script script, CrashModel model, int bound, long seed)
      throws ScriptException {
    Recorder recorder = new Recorder(model == CrashModel.EXT4 ? Disk.ext4() : Disk.posix());
    try (Session session =
        Session.start(
            config -> Kernel.builder().config(config).intercept(recorder).build(), script)) {
      Kernel kernel = (Kernel) session.system();
      Snapshot start = kernel.snapshot();
      recorder.start(kernel);
      for (Script.Statement statement : script.statements()) {
        session.perform(script, statement);
      }
      Recording recording = recorder.finish();
      Point end = recording.points().get(recording.points().size() - 1);
      Recording.Choices choices = recording.choices(end, bound, seed);
      Set<Bytes> seen = new HashSet<>();
      SortedSet<String> trees = new TreeSet<>();
      for (BitSet persisted : choices.states()) {
        CrashState state = recording.build(end, persisted);
        if (seen.add(state.fingerprint())) {
          trees.add(dump(Inside.withImage(start, state.image()).restore()));
        }
      }
      return new PowerCut(trees, choices.areAll());
    }
  }

  /** The tree of a system that has just started, which this closes. */
  public static String dump(UnixSystem system) {
    try (Session session = new Session(system)) {
      return session.perform(new Step(1, Call.of("dump"))).text();
    }
  }
}
