package example;

import static dev.inodium.generator.Topic.NAMES;
import static dev.inodium.jqwik.TreeFeature.UNREADABLE;
import static dev.inodium.jqwik.TreeFeature.UNSEARCHABLE;

import dev.inodium.jqwik.CallOptions;
import dev.inodium.jqwik.CallSequence;
import dev.inodium.jqwik.Fault;
import dev.inodium.jqwik.FileTree;
import dev.inodium.jqwik.FreshFiles;
import dev.inodium.jqwik.TreeOptions;
import dev.inodium.kernel.Faults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;

/** The manual's properties that hold. .ci/release runs them in a project with one dependency. */
@PropertyDefaults(tries = 100)
@FreshFiles
class PropertiesTest {
  @Property(seed = "1")
  boolean aWalkFindsEveryName(
      @ForAll
          @TreeOptions(
              maxFiles = 30,
              without = {UNREADABLE, UNSEARCHABLE})
          FileTree tree,
      Path work)
      throws IOException {
    try (Stream<Path> files = Files.walk(tree.layOut(work))) {
      return files.skip(1).count() == tree.paths().size();
    }
  }

  @Property(seed = "1")
  void aFailedRenameChangesNoTimeStamp(@ForAll @CallOptions(topics = NAMES) CallSequence calls)
      throws IOException {
    calls.check(
        step ->
            !(step.call().name().startsWith("rename") && step.failed())
                || step.after().entrySet().stream()
                    .allMatch(
                        file ->
                            file.getValue()
                                .ctime()
                                .equals(step.before().get(file.getKey()).ctime())));
  }

  @Property(seed = "1")
  boolean aSaveKeepsTheOldOrTheNew(@ForAll Fault fault, Path work, Faults faults)
      throws IOException {
    Path settings = Files.writeString(work.resolve("settings"), "old");
    fault.addTo(faults);
    String expected = save(settings, "new") ? "new" : "old";
    faults.close();
    return Files.readString(settings).equals(expected);
  }

  private static boolean save(Path file, String text) {
    try {
      Files.move(
          Files.writeString(file.resolveSibling("draft"), text),
          file,
          StandardCopyOption.ATOMIC_MOVE);
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
