package dev.inodium.grader;

import dev.inodium.grader.intake.HandIn;
import dev.inodium.grader.intake.JavaOptions;
import dev.inodium.grader.intake.NoModel;
import dev.inodium.grader.intake.Preparation;
import dev.inodium.grader.intake.Submission;
import dev.inodium.grader.sandbox.View;
import dev.inodium.shell.text.Words;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Takes a submission from its files to its marks.
 *
 * @param json whether to begin in the JSON form of the protocol
 * @param sandbox what every model may read, besides its own files; empty if there is no sandbox
 */
public record Marker(Syllabus syllabus, JavaOptions java, boolean json, Optional<View> sandbox) {
  /** One without a model gets no marks, and the reason. */
  public Marks grade(HandIn handIn, Consumer<Topic> progress) throws IOException {
    try (Preparation files = new Preparation(java, sandbox)) {
      Marks marks;
      try {
        marks = grade(handIn.label(), files.submissionOf(handIn), progress);
      } catch (NoModel e) {
        marks = Grader.nothing(handIn.label(), syllabus, String.valueOf(e.getMessage()));
      } catch (AccessDeniedException e) {
        marks =
            Grader.nothing(
                handIn.label(), syllabus, "The folder cannot be read: " + Words.cause(e) + ".");
      }
      return marks.withNotes(files.notes());
    }
  }

  public Marks grade(String name, Submission submission, Consumer<Topic> progress) {
    Rubric rubric = syllabus.rubric();
    Optional<View> view = sandbox.map(common -> common.withOwn(submission.files()));
    try (ModelInChildProcess model = new ModelInChildProcess(submission, rubric, view, json)) {
      Marks marks = Grader.grade(name, model, syllabus, progress);
      return marks.started()
          ? marks.withNotes(Forwarding.remarkOn(model, rubric.callTime()).stream().toList())
          : marks;
    }
  }

  /** The same for two that give a submission the same marks. */
  String description() {
    return syllabus.description() + java + json + sandbox.isPresent();
  }
}
