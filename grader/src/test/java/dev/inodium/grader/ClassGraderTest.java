package dev.inodium.grader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.grader.intake.HandIn;
import dev.inodium.grader.intake.JavaOptions;
import dev.inodium.grader.intake.Roster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassGraderTest {
  @TempDir Path folder;

  private final List<String> graded = new ArrayList<>();
  private final List<Integer> rowsSeen = new ArrayList<>();

  @BeforeEach
  void handIn() throws Exception {
    for (String student : List.of("student1", "student2", "student3")) {
      Files.writeString(
          Files.createDirectories(folder.resolve("class/" + student)).resolve("model.py"), "");
    }
  }

  private ClassGrader.Outcome grade(long seed, String failing) throws Exception {
    graded.clear();
    Syllabus syllabus = new Syllabus(InProcess.rubric("topics.umask = 1"), seed);
    Marker marker =
        new Marker(syllabus, new JavaOptions(List.of(), "", 0), false, Optional.empty());
    try (Roster roster = Roster.open(folder.resolve("class"))) {
      List<HandIn> all = roster.submissions(path -> false);
      return new ClassGrader(
              marker,
              folder.resolve("out"),
              ReportFormat.TEXT,
              handIn -> {
                graded.add(handIn.label());
                rowsSeen.add(Files.readAllLines(folder.resolve("out/marks.csv")).size() - 1);
                if (handIn.label().equals(failing)) {
                  throw new IllegalStateException("no process");
                }
                return Grader.nothing(handIn.label(), syllabus, "Two\nlines, \"quoted\".");
              })
          .grade(all, 1, done -> {});
    }
  }

  @Test
  void aFailureOfTheGraderLeavesARowWithoutMarksAndOnlyThatIsDoneAgain() throws Exception {
    ClassGrader.Outcome first = grade(1, "student1");
    assertThat(rowsSeen.subList(0, 2)).containsOnly(3);
    assertThat(first.ungraded()).containsExactly("student1");
    assertThat(first.table()).contains("student1,,,,\"Not graded", "student3,0,1,0,");

    ClassGrader.Outcome second = grade(1, "");
    assertThat(graded).containsExactly("student1");
    assertThat(second.resumed()).isEqualTo(2);
    assertThat(folder.resolve("out/.unfinished")).doesNotExist();

    assertThat(grade(1, "").table()).isEqualTo(second.table());
    assertThat(graded).hasSize(3);
  }

  @Test
  void theReportOfAStudentWhoHasLeftIsNamed() throws Exception {
    assertThat(grade(1, "").strangers()).isEmpty();
    Files.move(folder.resolve("class/student2"), folder.resolve("left"));
    assertThat(grade(1, "").strangers()).containsExactly("student2.txt");
  }

  @Test
  void noRowIsKeptOnceItsFilesOrTheSeedHaveChanged() throws Exception {
    grade(1, "student1");
    Files.writeString(folder.resolve("class/student2/model.py"), "# mended");
    grade(1, "student1");
    assertThat(graded).containsExactly("student1", "student2");
    grade(2, "");
    assertThat(graded).hasSize(3);
  }
}
