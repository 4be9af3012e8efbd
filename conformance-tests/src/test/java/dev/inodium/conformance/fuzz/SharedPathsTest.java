package dev.inodium.conformance.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.conformance.Backend;
import dev.inodium.generator.Topic;
import dev.inodium.generator.script.ScriptGenerator;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * The kernel skips a walk when a path shares the very objects of its components with the last one.
 * Paths that a program resolves do, and those of a script never.
 */
class SharedPathsTest {
  private final Map<Bytes, Bytes> names = new HashMap<>();

  @Test
  void theShortCutChangesNoResult() {
    Interceptor sharing = (process, call) -> withSharedNames(call).invoke(process);
    Differential differential =
        new Differential(
            config -> sharing.around(Backend.emulator().boot(config)), Backend.emulator());
    ScriptGenerator generator =
        new ScriptGenerator(EnumSet.allOf(Topic.class), true, Protections.DEFAULT);
    for (int seed = 0; seed < Integer.getInteger("inodium.scripts", 1500); seed++) {
      assertThat(
              differential
                  .compare(generator.generate(seed))
                  .map(found -> differential.shrink(found).toScript("With shared names")))
          .isEmpty();
    }
  }

  private Call withSharedNames(Call call) {
    Call shared = call;
    for (int i = 0; i < call.arguments().size(); i++) {
      if (call.arguments().get(i) instanceof PathName path && path.componentCount() > 1) {
        shared = shared.withArgument(i, withSharedNames(path));
      }
    }
    return shared;
  }

  private PathName withSharedNames(PathName path) {
    int last = path.componentCount() - 1;
    PathName parent = PathName.of(path.isAbsolute() ? "/" : "");
    for (int i = 0; i < last; i++) {
      parent = parent.child(names.computeIfAbsent(path.component(i), name -> name));
    }
    PathName shared =
        parent.resolve(
            PathName.of(path.component(last).concat(Bytes.of(path.hasTrailingSlash() ? "/" : ""))));
    // Spare slashes count toward the length, and a joined path has none.
    return shared.equals(path) ? shared : path;
  }
}
