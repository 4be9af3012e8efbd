package dev.inodium.grader;

import static dev.inodium.grader.CourseTopic.APPEND;
import static dev.inodium.grader.CourseTopic.DIRECTORIES;
import static dev.inodium.grader.CourseTopic.LINK_COUNTS;
import static dev.inodium.grader.CourseTopic.PATHS;
import static dev.inodium.grader.CourseTopic.PERMISSIONS;
import static dev.inodium.grader.CourseTopic.PIPES;
import static dev.inodium.grader.CourseTopic.READING_AND_WRITING;
import static dev.inodium.grader.CourseTopic.RENAME;
import static dev.inodium.grader.CourseTopic.TIMESTAMPS;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOSYS;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.conformance.Backend;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.notation.Interceptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Which topic pays for a fault, and what the report says of it. */
class ChargingTest {
  private static final Interceptor NO_ENOTDIR =
      (p, call) -> {
        Result result = call.invoke(p);
        return result instanceof Result.Failure failure && failure.errno() == ENOTDIR
            ? StudentBugs.fail(ENOENT)
            : result;
      };

  private static Marks gradeMutant(String... names) {
    Set<Mutant> changes =
        Mutant.all().stream()
            .filter(mutant -> List.of(names).contains(mutant.name()))
            .collect(Collectors.toSet());
    assertThat(changes).hasSameSizeAs(names);
    return Grader.grade("", Mutant.model(changes), InProcess.syllabus(""), topic -> {});
  }

  @Test
  void aWrongErrorInTheWalkingOfPathsCostsOneTopicAndSpoilsNoCase() {
    Marks marks = gradeMutant("Walk.toPlace: swap an errno: ENOENT for ENOTDIR #1");
    assertThat(InProcess.flawed(marks)).containsExactly(PATHS);
    assertThat(ReportText.text(marks)).doesNotContain("judged").containsOnlyOnce("# actual:");
  }

  @Test
  void bugsWhereTopicsMeetEachCostTheirOwnAndHideNoOther() {
    Marks marks =
        gradeMutant(
            "Task.listdir: drop a check: failIf() #2",
            "Task.chdir: drop a check: failIf() #2",
            "Task.truncate: drop a check: failIf() #4",
            "Task.link: drop a check: failIf() #2",
            "Task.rename: drop a check: failIf() #6",
            "Task.rename: drop a check: failIf() #4",
            "Inode.remove: skip an update: links #2",
            "Task.resize: skip an update: modified() #1",
            "Task.write: force a condition: jump #2",
            "Pipe.write: shift a bound: 65537 for 65536 #1");
    assertThat(InProcess.flawed(marks))
        .containsExactly(LINK_COUNTS, READING_AND_WRITING, RENAME, PERMISSIONS, TIMESTAMPS, PIPES);
    assertThat(ReportText.text(marks))
        .contains(
            "listdir needs the right to read",
            "chdir needs the right to search",
            "truncate and O_TRUNC need the right",
            "link needs the right to write",
            "rename needs the right to write",
            "cannot move into itself",
            "A pipe holds 65536 bytes",
            "\"x\"*");
  }

  @Test
  void aFaultDoesNotHideTheRestOfItsCase() {
    // The one case that links to "/." comes to that after a path with a trailing slash.
    Marks marks =
        InProcess.grade(
            (p, call) ->
                call.paths().stream().anyMatch(path -> path.toString().matches(".+/"))
                        || call.toString().matches("link.*\"/\\.\"\\)")
                    ? Result.ZERO
                    : call.invoke(p),
            "topics = {paths = 1, link-counts = 1}");
    assertThat(ReportText.findings(marks.topics().get(1))).contains("\"/.\") = -1 EEXIST");
  }

  @Test
  void aTopicThatCannotBeJudgedEarnsNothing() {
    Marks marks =
        InProcess.grade(
            (p, call) -> call.name().equals("write") ? StudentBugs.fail(ENOSYS) : call.invoke(p),
            "topics = {reading-and-writing = 1, append = 1}");
    assertThat(InProcess.flawed(marks)).containsExactly(READING_AND_WRITING, APPEND);
    assertThat(ReportText.text(marks))
        .contains("cannot be judged, and so fail (see reading-and-writing)");
  }

  @Test
  void aFaultOfATopicThatIsNotGradedIsChargedOnce() {
    assertThat(
            InProcess.flawed(InProcess.grade(NO_ENOTDIR, "topics = {directories = 1, rename = 1}")))
        .containsExactly(DIRECTORIES);
  }

  @Test
  void aFailureShowsTheFieldThatCountedUnderItsOwnRule() {
    Backend openRoot =
        config -> {
          UnixSystem system = Backend.emulator().boot(config);
          try {
            system.init().chmod("/", 0777);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return system;
        };
    Marks marks =
        Grader.grade(
            "",
            new InProcess(openRoot, true),
            InProcess.syllabus("topics = {umask = 1, permissions = 1}"),
            topic -> {});
    assertThat(InProcess.flawed(marks)).containsExactly(PERMISSIONS);
    assertThat(ReportText.findings(marks.topics().get(1)))
        .startsWith("At the start \"/\" has the mode 0755")
        .contains("# expected: {mode=0755, ...}", "# actual:   {mode=0777, ...}");
  }

  @Test
  void whatPosixLeavesOpenCostsOnlyUnderLinux() {
    Set<Mutant> otherUnix =
        Mutant.all().stream()
            .filter(
                mutant ->
                    List.of(
                            "Task.resize: skip an update: dropSetId() #1",
                            "Locks.set: force a condition: jump #5",
                            "Task.symlink: shift a bound: 510 for 511 #1",
                            "Walk.follow: shift a bound: 39 for 40 #1")
                        .contains(mutant.name()))
            .collect(Collectors.toSet());
    assertThat(otherUnix).hasSize(4);
    assertThat(Grader.grade("", Mutant.model(otherUnix), InProcess.syllabus(""), any -> {}).score())
        .isEqualTo(100);
    assertThat(
            ReportText.text(
                Grader.grade(
                    "",
                    Mutant.model(otherUnix),
                    InProcess.syllabus("strictness = 'linux'"),
                    any -> {})))
        .contains("clears set-user-ID", "become one", "has the mode 0777", "40 links");
  }

  @Test
  void theSheetHasEveryRuleThatIsAskedAndNoOther() {
    for (String rubric : List.of("", "strictness = 'linux'", "topics = {rename = 1}")) {
      Syllabus syllabus = InProcess.syllabus(rubric);
      String sheet = RuleSheet.of(syllabus);
      syllabus.cases(false).values().stream()
          .flatMap(List::stream)
          .forEach(test -> assertThat(sheet).contains(test.rule()));
      assertThat(sheet.contains("clears set-user-ID")).isEqualTo(rubric.contains("linux"));
      assertThat(sheet.contains("rename moves or replaces a symbolic link"))
          .isEqualTo(!rubric.contains("topics"));
    }
  }

  @Test
  void walksMeetNoErrorThatNoRuleHas() {
    List<Case> all =
        InProcess.syllabus("").cases(false).values().stream().flatMap(List::stream).toList();
    assertThat(errorsIn(all, false)).containsAll(errorsIn(all, true));
  }

  private static Set<String> errorsIn(List<Case> cases, boolean ofWalks) {
    return cases.stream()
        .filter(test -> (test.kind() == Case.Kind.WALK) == ofWalks)
        .flatMap(test -> test.script().stream())
        .filter(Expected::fails)
        .map(expected -> expected.condition().replaceAll(": its mode.*| holds.*", ""))
        .collect(Collectors.toSet());
  }
}
