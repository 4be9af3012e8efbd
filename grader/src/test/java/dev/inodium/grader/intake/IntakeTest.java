package dev.inodium.grader.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is found in folders and archives, without running it. */
class IntakeTest {
  private static final JavaOptions JAVA = new JavaOptions(List.of(), "", 1 << 30);

  @TempDir Path folder;

  private static byte[] bytes(Object contents) {
    return contents instanceof byte[] bytes ? bytes : contents.toString().getBytes(UTF_8);
  }

  /** Takes names and contents in turn. */
  private static byte[] zip(Object... files) throws IOException {
    return zipIn(UTF_8, files);
  }

  private static byte[] zipIn(Charset names, Object... files) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(all, names)) {
      for (int i = 0; i < files.length; i += 2) {
        zip.putNextEntry(new ZipEntry((String) files[i]));
        zip.write(bytes(files[i + 1]));
      }
    }
    return all.toByteArray();
  }

  /** Contents that are a path make a symbolic link. */
  private static byte[] tgz(Object... files) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(new GZIPOutputStream(all))) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      for (int i = 0; i < files.length; i += 2) {
        boolean isLink = files[i + 1] instanceof Path;
        TarArchiveEntry entry =
            new TarArchiveEntry(
                (String) files[i], isLink ? TarConstants.LF_SYMLINK : TarConstants.LF_NORMAL, true);
        byte[] contents = isLink ? new byte[0] : bytes(files[i + 1]);
        entry.setLinkName(isLink ? files[i + 1].toString() : "");
        entry.setSize(contents.length);
        tar.putArchiveEntry(entry);
        tar.write(contents);
        tar.closeArchiveEntry();
      }
    }
    return all.toByteArray();
  }

  private Path put(String name, Object contents) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.write(file, bytes(contents));
  }

  /** The text of the Python file that would be run, or why there is none, and then the notes. */
  private static String modelOf(HandIn handIn) throws IOException {
    try (Preparation files = new Preparation(JAVA, Optional.empty())) {
      String found;
      try {
        Submission submission = files.submissionOf(handIn);
        String last = submission.command().get(submission.command().size() - 1);
        found =
            submission.isJava() ? "Java" : Files.readString(submission.directory().resolve(last));
      } catch (NoModel e) {
        found = e.getMessage();
      }
      return (found + " " + String.join(" ", files.notes())).strip();
    }
  }

  private static List<String> studentsIn(Path all) throws Exception {
    try (Roster roster = Roster.open(all)) {
      assertThat(roster.isOneModel()).isFalse();
      List<String> students = new ArrayList<>();
      for (HandIn handIn : roster.submissions(path -> false)) {
        Student student = handIn.student();
        students.add(
            student.name()
                + "|"
                + student.id()
                + (student.late() ? "|late|" : "||")
                + modelOf(handIn));
      }
      return students;
    }
  }

  @Test
  void aCanvasExportHasFlatFilesThatBelongTogether() throws Exception {
    byte[] export =
        zip(
            "student1_late_102_9002_model-1.py", "new",
            "student1_102_8000_model.py", "old",
            "student1_102_8001_util.py", "util",
            "student2_103_9003_hw3.zip",
                zip("hw3/model.py", "second", "__MACOSX/hw3/._model.py", ""),
            "student2_LATE_104_9004_hw3-2.tar.gz", tgz("main.py", "namesake"),
            "student4_105_text.html", "");
    assertThat(studentsIn(put("submissions.zip", export)))
        .satisfiesExactly(
            row -> assertThat(row).isEqualTo("student1|102|late|new"),
            row -> assertThat(row).isEqualTo("student2|103||second"),
            row -> assertThat(row).isEqualTo("student2|104|late|namesake"),
            row -> assertThat(row).startsWith("student4|105||There is no").endsWith("text.html."));
  }

  @Test
  void noStudentVanishesIntoAFolderOrANameLikeCanvas() throws Exception {
    byte[] sections =
        zip(
            "README.txt",
            "",
            "one/student1_101_9001_hw3.zip",
            zip("model.py", "first"),
            "one/student2_102_9002_model.py",
            "second",
            "two/cs_101_2026_a.zip",
            zip("model.py", "third"),
            "two/cs_101_2026_b.zip",
            zip("hw3/model.py", "fourth"),
            "two/student5_105_9005_model.py",
            "fifth");
    byte[] wrapped =
        zip("README.txt", "", "hw3/a/model.py", "first", "hw3/b/code/model.py", "second");

    assertThat(studentsIn(put("sections.zip", sections)))
        .extracting(row -> row.replaceFirst(".*\\|", ""))
        .containsExactlyInAnyOrder("first", "second", "third", "fourth", "fifth");
    assertThat(studentsIn(put("wrapped.zip", wrapped))).containsExactly("a|||first", "b|||second");
  }

  @Test
  void theLatestUploadCountsAndAnyOtherModelIsNamed() throws Exception {
    byte[] export =
        zip(
            "student1_101_9001_model.py", "old",
            "student1_101_9400_hw3.zip", zip("hw3/model.py", "new"),
            "student2_102_9002_model.py", "old",
            "student2_102_9500_model (1).py", "new",
            "student3_103_9003_model.py", "old",
            "student3_103_9600_model_v2.py", "new",
            "student4_104_9004_model.py", "only",
            "student4_104_9005_data.zip", zip("data.txt", ""),
            "student5_105_9006_hw3.zip", zip("model.py", "old", "final/model.py", "new"));

    assertThat(studentsIn(put("submissions.zip", export)))
        .containsExactly(
            "student1|101||new Of 2 uploads, only the latest is graded: hw3.zip.",
            "student2|102||new",
            "student3|103||old The model is model.py; not graded: model_v2.py.",
            "student4|104||only The model is model.py; not graded: data.zip.",
            "student5|105||old The model is hw3.zip/model.py; not graded: hw3.zip/final/model.py.");
  }

  @Test
  void aMoodleExportHasAFolderOrAPrefixForEach() throws Exception {
    byte[] export =
        tgz(
            "hw3/Student One_1002_assignsubmission_file/hw3.zip", zip("hw3/hw3/model.py", "one"),
            "hw3/Student One_1002_assignsubmission_onlinetext/onlinetext.html", "",
            "hw3/Student Two_1003_assignsubmission_file_/hw3.zip", zip("model.py", "two"),
            "hw3/Student Two_1003_assignsubmission_file_/plot.py", "plot",
            "hw3/Student 3_1004_assignsubmission_file_model.py", "three");
    assertThat(studentsIn(put("all.tgz", export)))
        .containsExactly("Student 3|1004||three", "Student One|1002||one", "Student Two|1003||two");
  }

  @ParameterizedTest
  @CsvSource({"student1.py, student1", "model.py, model"})
  void oneFileAndTwoArchivesAreThreeStudents(String file, String name) throws Exception {
    put(file, "one");
    put("student2.zip", zip("hw\\model.py", "two"));
    put("student3.zip", tgz("model.py", "three"));
    assertThat(studentsIn(folder))
        .containsExactly(name + "|||one", "student2|||two", "student3|||three");
  }

  @Test
  void anExportIsNotTakenForOneStudentNorOneStudentForAnExport() throws Exception {
    Path export = put("a/all.zip", zip("student_1_102_9002_model.py", "one", "s_103_9003_x.c", ""));
    put("b/model.py", "");
    put("b/test_1_2_out.txt", "");

    assertThat(studentsIn(export)).contains("student_1|102||one");
    assertThat(studentsIn(export.getParent())).singleElement().asString().contains("a whole class");
    try (Roster roster = Roster.open(folder.resolve("b"))) {
      assertThat(roster.isOneModel()).isTrue();
    }
  }

  @Test
  void twoSubmissionsOfOneNameGetARowEach() throws Exception {
    put("student1/model.py", "");
    put("Student1.zip", zip("model.py", ""));
    try (Roster roster = Roster.open(folder)) {
      assertThat(roster.submissions(path -> false))
          .map(HandIn::label)
          .doesNotHaveDuplicates()
          .hasSize(2);
      assertThat(roster.warnings()).singleElement().asString().contains("two submissions");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          code/model.py docs/report.pdf docs/Old.java plot.py ; code/model.py
          Model.py util.py                                    ; Model.py
          main.py fs.py test_fs.py                            ; main.py
          main.py model.py                                    ; main.py
          hw3/hw3/model.py                                    ; hw3/hw3/model.py
          README hw3/run.sh hw3/Model.java                    ; hw3/run.sh
          src/fs.py tests/test_fs.py                          ; src/fs.py
          starter/model.py                                    ; starter/model.py
          model.py old/model.py data.zip                      ; model.py
          plot.py src/Model.java                              ; Java
          v1/model.py v2/model.py                             ; There are several models: v1
          fs.c notes.txt                                      ; holds fs.c, notes.txt.
          """)
  void theModelIsFoundAmongOtherFiles(String files, String found) throws IOException {
    for (String file : files.split(" ", -1)) {
      put(file, "<" + file + ">");
    }
    assertThat(modelOf(HandIn.of(folder)))
        .contains(found.matches("\\S+\\.\\w+") ? "<" + found + ">" : found);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          main.py=stdin         old/Starter.java=AbstractModel ; PYTHON [Starter.java]
          fs.py=stdin,reset     old/Starter.java=AbstractModel ; PYTHON [Starter.java]
          Makefile=cc fs.c=     old/Starter.java=AbstractModel ; MAKE [Starter.java]
          Makefile=cc fs.c=     Hello.java=                    ; MAKE [Hello.java]
          hw/fs.py=stdin,reset  Hello.java=                    ; PYTHON [Hello.java]
          fs.py=stdin,reset     Starter.java=AbstractModel     ; JAVA [fs.py]
          Makefile=cc fs.c=     Starter.java=AbstractModel     ; JAVA [Makefile]
          Makefile=javac p.c=   src/Model.java=AbstractModel   ; JAVA []
          plot.py=stdin main.py= src/Model.java=AbstractModel  ; JAVA [main.py]
          """)
  void leftoverJavaYieldsToAModelInAnotherLanguage(String files, String found) throws Exception {
    for (String file : files.split(" +", -1)) {
      put(file.split("=", -1)[0], file.split("=", -1)[1]);
    }
    ModelFinder finder = new ModelFinder(folder);
    List<Path> others = finder.passedOver(finder.find());

    assertThat(finder.find().kind() + " " + others.stream().map(Path::getFileName).toList())
        .isEqualTo(found);
  }

  @Test
  void noEntryLandsOutsideItsFolder() throws Exception {
    Path victim = put("victim", "precious");
    Path into = folder.resolve("into");
    Archives archives = Archives.ofSubmission();
    archives.unpack(put("a.zip", zip("../victim", "x", "..\\victim", "x", "ok", "")), into);
    archives.unpack(
        put("a.tgz", tgz("up", folder, "up/victim", "x", victim.toString(), "x")), into);

    assertThat(victim).hasContent("precious");
    assertThat(into.toFile().list()).containsOnly("ok", "up");
    assertThat(archives.leftOut().orElseThrow()).contains("../victim (outside", "up (a link)");
  }

  @Test
  void namesInTheCodePageOfWindowsAreRead() throws Exception {
    byte[] export = zipIn(Charset.forName("IBM437"), "\u00e9/model.py", "found");
    // Where the locale cannot spell the name, the note does.
    assertThat(modelOf(HandIn.of(put("a.zip", export)))).containsAnyOf("found", "\u00e9/model.py");
  }

  @Test
  void archivesBeyondALimitOrDamagedAreRefusedByName() throws Exception {
    Object[] many = IntStream.range(0, 40_002).mapToObj(i -> i % 2 == 0 ? i + "/" : "").toArray();
    byte[] whole = zip("model.py", "x".repeat(999));
    byte[] flipped = whole.clone();
    flipped[40] ^= 1;
    byte[] nested = zip("2.zip", zip("3.zip", zip("4.zip", whole)));

    assertThat(modelOf(HandIn.of(put("many.zip", zip(many))))).contains("limit of 20,000 files");
    assertThat(modelOf(HandIn.of(hugeTar())))
        .contains("huge.tar unpacks to more than the limit of 256 MiB");
    assertThat(modelOf(HandIn.of(put("1.zip", nested)))).contains("only 3 deep");
    assertThat(modelOf(HandIn.of(put("3.zip", zip("2.zip", zip("1.zip", whole))))))
        .startsWith("xxx");
    assertThat(modelOf(HandIn.of(put("flipped.zip", flipped)))).contains("flipped.zip is damaged");
    assertThat(modelOf(HandIn.of(put("cut.zip", Arrays.copyOf(whole, 50))))).contains("cut short");
    assertThatThrownBy(() -> Roster.open(put("class.rar", "Rar!")))
        .hasMessageContaining("is not a zip");
  }

  /** Only the header, which is all that should be read. */
  private Path hugeTar() throws IOException {
    TarArchiveEntry entry = new TarArchiveEntry("zeros");
    entry.setSize(1L << 32);
    byte[] header = new byte[512];
    entry.writeEntryHeader(header);
    try (OutputStream out = Files.newOutputStream(folder.resolve("huge.tar"))) {
      out.write(header);
    }
    return folder.resolve("huge.tar");
  }
}
