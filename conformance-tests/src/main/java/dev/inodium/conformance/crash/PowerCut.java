package dev.inodium.conformance.crash;

import dev.inodium.conformance.session.Session;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.tools.crash.CrashState;
import dev.inodium.kernel.tools.crash.Disk;
import dev.inodium.kernel.tools.crash.Point;
import dev.inodium.kernel.tools.crash.Reboot;
import dev.inodium.kernel.tools.crash.Recorder;
import dev.inodium.kernel.tools.crash.Recording;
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
      Reboot reboot = new Reboot(kernel, kernel.snapshot().config());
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
          trees.add(dump(reboot.on(state.image())));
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
