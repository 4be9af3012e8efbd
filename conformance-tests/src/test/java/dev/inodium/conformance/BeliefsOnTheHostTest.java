package dev.inodium.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.generator.Topic;
import dev.inodium.jqwik.CallSequence;
import dev.inodium.jqwik.FileTree;
import dev.inodium.nio.Inodium;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixSystem;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The jqwik support on the real kernel, which its own module cannot reach. */
@Timeout(120)
class BeliefsOnTheHostTest {
  /** For each step, the files whose access time it changed. */
  private static List<List<String>> accessed(CallSequence calls, Backend backend)
      throws IOException {
    List<List<String>> all = new ArrayList<>();
    calls.check(
        backend::boot,
        step ->
            all.add(
                step.after().keySet().stream()
                    .filter(
                        path ->
                            step.before().containsKey(path)
                                && !step.before()
                                    .get(path)
                                    .atime()
                                    .equals(step.after().get(path).atime()))
                    .toList()));
    return all;
  }

  @Test
  void aBeliefSeesTheSameOnBothBackends() throws Throwable {
    Hosts.orSkip(
        () -> {
          HostBackend host = Hosts.get().requireCurrentKernel();
          RandomGenerator<CallSequence> generator =
              CallSequence.arbitrary()
                  .topics(Topic.NAMES)
                  .maxCalls(40)
                  .privileged(false)
                  .generator(1);
          Random random = new Random(1);
          for (int i = 0; i < 3 * Integer.getInteger("inodium.scale", 1); i++) {
            CallSequence calls = generator.next(random).value();
            assertThat(accessed(calls, host))
                .as("%s", calls)
                .isEqualTo(accessed(calls, Backend.emulator()));
          }
        });
  }

  @Test
  void aTreeIsLaidOutAlikeOnBothBackends() throws Throwable {
    Hosts.orSkip(
        () -> {
          RandomGenerator<FileTree> generator = FileTree.arbitrary().generator(1);
          Random random = new Random(1);
          for (int i = 0; i < 10; i++) {
            FileTree tree = generator.next(random).value();
            try (UnixSystem system = Hosts.get().boot(SystemConfig.SCRIPT);
                FileSystem view = Inodium.viewOf(system.init())) {
              tree.layOut(system.init(), "/");
              assertThat(FileTree.read(view.getPath("/"))).isEqualTo(tree);
            }
          }
        });
  }
}
