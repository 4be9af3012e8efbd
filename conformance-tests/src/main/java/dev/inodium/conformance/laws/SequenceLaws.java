package dev.inodium.conformance.laws;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.conformance.fuzz.Differential;
import dev.inodium.generator.Topic;
import dev.inodium.generator.session.Session;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.notation.Step;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Provide;

/** What holds after every step of any script. */
interface SequenceLaws extends Subject {
  /** Without mounts, so that a dump shows every entry. */
  @Provide
  default Arbitrary<List<Step>> scripts() {
    return Scripts.suitedTo(
        backend(), EnumSet.of(Topic.NAMES, Topic.DATA, Topic.USERS, Topic.XATTRS));
  }

  @Law
  default void linkCountsEqualTheEntriesThatExist(@ForAll("scripts") List<Step> steps)
      throws ErrnoException {
    afterEach(
        steps,
        (step, result, before, after) -> {
          Map<Long, Integer> links = new HashMap<>();
          Map<PathName, Long> directories = new HashMap<>();
          for (TreeEntry entry : after) {
            PathName path = entry.path();
            links.merge(entry.stat().ino(), 1, Integer::sum);
            if (entry.stat().type() == FileType.DIRECTORY) {
              directories.put(path, entry.stat().ino());
              // Its "." and its "..". The root's ".." stands in for the name that it lacks.
              links.merge(entry.stat().ino(), 1, Integer::sum);
              if (path.componentCount() > 0) {
                links.merge(
                    requireNonNull(
                        directories.get(path.subpath(0, path.componentCount() - 1, true))),
                    1,
                    Integer::sum);
              }
            }
          }
          for (TreeEntry entry : after) {
            assertThat(entry.stat().nlink())
                .as("links of %s after %s", entry.path(), step)
                .isEqualTo(links.get(entry.stat().ino()));
          }
        });
  }

  /** Apart from times: a write that finds the disk full has stamped the file by then. */
  @Law
  default void aFailedCallChangesNothing(@ForAll("scripts") List<Step> steps)
      throws ErrnoException {
    afterEach(
        steps,
        (step, result, before, after) -> {
          if (result instanceof Result.Failure) {
            assertThat(shown(after)).as("the tree after %s", step).isEqualTo(shown(before));
          }
        });
  }

  @Law
  default void renameIsAllOrNothing(@ForAll("scripts") List<Step> steps) throws ErrnoException {
    afterEach(
        steps,
        (step, result, before, after) -> {
          if (step.call().name().startsWith("rename")) {
            // No file appears or changes, and the only name that can be lost is the replaced one.
            assertThat(files(before)).as("the files after %s", step).containsAll(files(after));
            assertThat(before.size() - after.size())
                .as("names lost by %s", step)
                .isBetween(0, result instanceof Result.Success ? 1 : 0);
          }
        });
  }

  /** A check of the tree before and after one step. */
  interface Invariant {
    void check(Step step, Result result, List<TreeEntry> before, List<TreeEntry> after);
  }

  private void afterEach(List<Step> steps, Invariant invariant) throws ErrnoException {
    try (Session session = new Session(backend().boot(Session.configOf(steps)))) {
      List<TreeEntry> before = session.system().dump();
      for (Step step : steps.subList(0, Math.min(steps.size(), 60))) {
        if (session.objection(step).isEmpty()) {
          Result result = session.perform(step).result();
          List<TreeEntry> after = session.system().dump();
          invariant.check(step, result, before, after);
          before = after;
        }
      }
      assertThat(Differential.selfCheck(session.system())).as("the self-check").isEmpty();
    }
  }

  private static List<List<Object>> files(List<TreeEntry> tree) {
    return tree.stream()
        .map(
            entry ->
                List.<Object>of(
                    entry.stat().ino(),
                    entry.stat().type(),
                    entry.stat().mode(),
                    entry.stat().uid(),
                    entry.stat().gid(),
                    entry.target(),
                    entry.crc32()))
        .toList();
  }

  private static List<Object> shown(List<TreeEntry> tree) {
    return List.of(
        files(tree),
        tree.stream()
            .map(entry -> List.of(entry.path(), entry.stat().nlink(), entry.stat().size()))
            .toList());
  }
}
