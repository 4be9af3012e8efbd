package dev.inodium.grader;

import static dev.inodium.grader.InProcess.rubric;
import static dev.inodium.vfs.Access.W_OK;
import static dev.inodium.vfs.AtFlags.AT_EACCESS;
import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOSYS;
import static dev.inodium.vfs.Errno.ENOTEMPTY;
import static dev.inodium.vfs.Errno.EPERM;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.ScriptRunner;
import dev.inodium.grader.protocol.Answer;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.Step;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraderTest {
  private static final Interceptor FLAWLESS = (p, call) -> call.invoke(p);

  static List<StudentBugs.Bug> bugs() {
    return StudentBugs.all();
  }

  @Test
  void thereAreFortyBugsAndMoreAndSomeInEveryTopic() {
    assertThat(bugs())
        .hasSizeGreaterThanOrEqualTo(40)
        .extracting(StudentBugs.Bug::area)
        .containsOnly(CourseTopic.values());
  }

  @ParameterizedTest
  @MethodSource("bugs")
  void aBugLosesMarksInItsTopicWithAShortExample(StudentBugs.Bug bug) throws Exception {
    Marks.OfTopic topic =
        InProcess.grade(bug.twist(), "[topics]\n" + bug.area() + " = 1").topics().get(0);

    assertThat(topic.score()).isLessThan(1);
    assertThat(topic.findings()).isNotEmpty();
    for (Marks.Finding finding : topic.findings()) {
      WrongAnswer example = finding.example().orElseThrow();
      assertThat(example.steps()).as(ReportText.example(example)).hasSizeBetween(1, 10);
      assertThat(
              ScriptRunner.check(
                  Backend.emulator(), Script.parse("example", ReportText.example(example))))
          .isEmpty();
      assertThat(finding.rule()).endsWith(".");
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {3, -4})
  void theEmulatorScoresFullMarksInBothFormsOfTheProtocol(long seed) {
    assertThat(
            Grader.grade(
                    "",
                    new InProcess(Backend.emulator(), seed % 2 == 0),
                    new Syllabus(Rubric.standard(), seed),
                    area -> {})
                .score())
        .isEqualTo(100);
  }

  @ParameterizedTest
  @CsvSource({
    "symlink|readlink, SYMBOLIC_LINKS",
    "link, LINK_COUNTS",
    "rename, RENAME",
    "dup.*, DUP",
    "F_.*, LOCKS",
    "pipe2|mkfifo, PIPES",
    "umask, UMASK",
    "chdir|getcwd, PATHS",
    "rmdir|listdir, DIRECTORIES",
    "pread|pwrite|f?truncate, READING_AND_WRITING",
    "tick|utimensat, TIMESTAMPS"
  })
  void aMissingFeatureCostsOneTopic(String calls, CourseTopic area) {
    assertThat(
            InProcess.flawed(
                InProcess.grade(
                    (p, call) ->
                        call.name().matches(calls) ? StudentBugs.fail(ENOSYS) : call.invoke(p))))
        .containsExactly(area);
  }

  @Test
  void aMissingFlagIsNotCalledAMissingCall() throws IOException {
    Marks marks =
        InProcess.grade(
            (p, call) ->
                call.toString().matches(".*O_(EXCL|APPEND).*")
                    ? StudentBugs.fail(ENOSYS)
                    : call.invoke(p),
            "topics = {directories = 1, append = 1, unlink-while-open = 1}");
    assertThat(InProcess.flawed(marks))
        .containsExactly(CourseTopic.DIRECTORIES, CourseTopic.APPEND);
    assertThat(ReportText.text(marks))
        .contains("does not have open with O_EXCL yet", "does not have open with O_APPEND yet")
        .doesNotContain("have open yet", "; see");
  }

  @Test
  void alwaysFailingOrAlwaysSayingZeroEarnsNothing() {
    assertThat(InProcess.grade((p, call) -> StudentBugs.fail(ENOENT), "show = 'marks'").score())
        .isZero();
    ModelUnderTest zero =
        new ModelUnderTest() {
          @Override
          public void reset() {}

          @Override
          public Reply ask(Step step, Duration patience) {
            return new Reply("0", Answer.ofText("0").orElseThrow());
          }

          @Override
          public boolean isProvider() {
            return false;
          }

          @Override
          public void close() {}
        };
    assertThat(Grader.grade("", zero, InProcess.syllabus("show = 'marks'"), area -> {}).score())
        .isLessThan(1);
  }

  @Test
  void whatPosixAllowsIsAcceptedUnlessTheRubricIsStrict() throws IOException {
    Interceptor otherUnix =
        (p, call) -> {
          Result result = call.invoke(p);
          Errno errno = result instanceof Result.Failure failure ? failure.errno() : ENOSYS;
          boolean alsoDenied =
              errno == EEXIST
                  && call.name().equals("mkdir")
                  && call.paths().get(0).isAbsolute()
                  && Call.of(
                              "faccessat",
                              AT_FDCWD,
                              PathName.of(call.paths().get(0).toString().replaceAll("[^/]+$", "")),
                              W_OK,
                              AT_EACCESS)
                          .invoke(p)
                      instanceof Result.Failure;
          Errno other =
              errno == ENOTEMPTY
                  ? EEXIST
                  : alsoDenied || (errno == EAGAIN && call.name().equals("F_SETLK"))
                      ? EACCES
                      : errno == EISDIR && call.name().equals("unlink") ? EPERM : null;
          return other == null ? result : StudentBugs.fail(other);
        };

    assertThat(InProcess.grade(otherUnix).score()).isEqualTo(100);
    assertThat(InProcess.flawed(InProcess.grade(otherUnix, "strictness = 'linux'")))
        .contains(CourseTopic.DIRECTORIES, CourseTopic.PERMISSIONS, CourseTopic.LOCKS);
  }

  @Test
  void eitherOfTwoErrorsThatApplyIsAllowedAndNoOther() throws IOException {
    UnixProcess p = Backend.emulator().boot(SystemConfig.SCRIPT).init();
    p.mkdir("/d", 0755);
    p.setuid(1000);

    assertThat(PosixAlternatives.of(p, Call.of("mkdir", PathName.of("/d"), Mode.of(0)), EEXIST))
        .containsOnly(EEXIST, EACCES);
    assertThat(PosixAlternatives.of(p, Call.of("stat", PathName.of("/x")), ENOENT))
        .containsOnly(ENOENT);
  }

  @Test
  void descriptorNumbersMatterInOneTopicOnly() {
    Interceptor highNumbers =
        (p, call) -> {
          Result result = call.invoke(p);
          if (!call.name().equals("open") || !(result instanceof Result.Success opened)) {
            return result;
          }
          Result moved = Call.of("F_DUPFD", opened.value(), 40).invoke(p);
          Call.of("close", opened.value()).invoke(p);
          return moved;
        };
    assertThat(InProcess.flawed(InProcess.grade(highNumbers))).containsExactly(CourseTopic.DUP);
  }

  @Test
  void theSeedDecidesTheCasesAndTheReport() {
    Interceptor bug = bugs().get(0).twist();
    assertThat(ReportFormat.HTML.render(InProcess.grade(bug)))
        .isEqualTo(ReportFormat.HTML.render(InProcess.grade(bug)))
        .contains("<svg");
    Terms terms = new Terms(CourseTopic.RENAME, false, false);
    assertThat(Cases.of(terms, 1))
        .isNotEqualTo(Cases.of(terms, 2))
        .startsWith(Cases.of(terms, 2).get(0));
  }

  @Test
  void oneCauseIsShownOnce() {
    Marks marks =
        InProcess.grade(
            (p, call) -> call.name().equals("mkdir") ? StudentBugs.fail(ENOSYS) : call.invoke(p));
    assertThat(ReportText.text(marks)).containsOnlyOnce("# actual:").contains("(see directories)");
  }

  @ParameterizedTest
  @CsvSource({"scripts, true, true", "rules, true, false", "marks, false, false"})
  void theRubricDecidesWhatStudentsSee(String show, boolean rule, boolean script)
      throws IOException {
    Marks marks =
        InProcess.grade(
            (p, call) -> call.name().equals("rmdir") ? Result.ZERO : call.invoke(p),
            "[topics]\ndirectories = { weight = 3, show = \"" + show + "\" }\npipes = 1.5");

    assertThat(marks.total()).isEqualTo(4.5);
    for (ReportFormat format :
        List.of(ReportFormat.TEXT, ReportFormat.JSON, ReportFormat.HTML, ReportFormat.JUNIT)) {
      assertThat(
              List.of(
                  format.render(marks).contains("only an empty directory"),
                  format.render(marks).contains("rmdir(")))
          .as("%s", format)
          .containsExactly(rule, script);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          [topics]|renmae = 3                ; r.toml:2:1: unknown key renmae
          |strictness = "hard"               ; r.toml:2:1: strictness must be "posix" or "linux"
          [topics]|rename = "3"              ; r.toml:2:1: rename must be a number
          [topics]|rename = -1               ; r.toml:2:1: rename must be a number from 0
          [topics]|rename = nan              ; r.toml:2:1: rename must be a number
          [topics.rename]|wieght = 1         ; r.toml:2:1: unknown key wieght
          [topics]|rename = 0                ; r.toml:1:1: no topic has a weight
          visibility = "never"               ; r.toml:1:1: visibility must be "visible" or
          [topics.x]|scripts = []            ; r.toml:1:1: a topic made of scripts goes in
          [custom.paths]|weight = 1          ; r.toml:1:1: a topic's name is
          [custom.x]|weight = 1              ; r.toml:1:1: x needs a weight, and a list
          [custom.x]|weight=1|scripts=['a']  ; r.toml:3:1: a needs a sentence
          topics = 3                         ; r.toml:1:1: topics must be a table
          ||[limits                          ; r.toml:3:
          """)
  void aMistakeInARubricNamesItsLine(String text, String message) {
    assertThatThrownBy(() -> rubric(text.replace('|', '\n'))).hasMessageStartingWith(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aRubricSavedOnWindowsReadsTheSame(String charset) throws IOException {
    String text = "# caf\u00e9\nshow = \"rules\"\n[topics]\nrename = 2\n";
    assertThat(
            Rubric.read(
                "r.toml",
                new ByteArrayInputStream(
                    ("\ufeff" + text.replace("\n", "\r\n")).getBytes(charset))))
        .isEqualTo(rubric(text));
  }

  @Test
  void theRubricOfTheManualReads() throws IOException {
    Matcher block =
        Pattern.compile("(?s)```toml\n(.*?)```")
            .matcher(Files.readString(Path.of("../docs/instructors.md")));
    assertThat(block.find()).isTrue();
    assertThat(InProcess.grade(FLAWLESS, block.group(1)).score()).isEqualTo(50);
  }

  @Test
  void namesAndOutputStayText() throws Exception {
    Marks graded =
        InProcess.grade(
            (p, call) -> {
              throw new IllegalStateException("<script>\u001b[2J&");
            },
            "[topics]\npaths = 1");
    Marks marks =
        new Marks(
            "=cmd|<b>,\"x\"", 1, "visible", graded.topics(), List.of(), true, Optional.empty());

    assertThat(ReportFormat.HTML.render(marks))
        .doesNotContain("<script>", "<b>")
        .contains("&#60;script&#62;");
    assertThat(ReportFormat.TEXT.render(marks)).doesNotContain("\u001b");
    assertThat(ReportText.printable("a\u200cb\u202e")).isEqualTo("a\u200cb\ufffd");
    assertThat(ReportFormat.CSV.render(marks).lines())
        .containsExactly(
            "submission,score,total,paths,notes,name,id,late,version",
            "\"'=cmd|<b>,\"\"x\"\"\",0,1,0,,,,," + ReportText.VERSION);
    assertThat(
            javax.xml.parsers.DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(ReportFormat.JUNIT.render(marks).getBytes(UTF_8)))
                .getDocumentElement()
                .getAttribute("name"))
        .isEqualTo(marks.name());
  }
}
