package dev.inodium.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.inodium.testing.Needs;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

/** Archives, builds, Gradescope and models that pass their calls on, from files to marks. */
class HandInsTest extends OnGradedFolder {
  private static final String KNOWS_NOTHING =
      "while read -r line; do case $line in reset*) echo 0;; *) echo -1 ENOSYS;; esac; done";

  private static byte[] zip(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(all)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    }
    return all.toByteArray();
  }

  private Path rubric() throws IOException {
    return Files.writeString(folder.resolve("r.toml"), "topics.unlink-while-open = 1");
  }

  private Invocation gradeClass(Path all) throws IOException {
    return grade(
        "--rubric",
        rubric(),
        "--class-dir",
        all,
        "--out",
        folder.resolve("out"),
        "--format",
        "text");
  }

  @Test
  void anExportGetsARowWithTheNameAndIdOfEachStudent() throws IOException {
    Needs.command("python3", "python3", "-V");
    byte[] model = Files.readAllBytes(EXAMPLES.resolve("python-model/model.py"));
    byte[] packed = zip(Map.of("hw3/code/model.py", model, "hw3/docs/notes.txt", new byte[0]));
    Path export =
        Files.write(
            folder.resolve("submissions.zip"),
            zip(
                Map.of(
                    "student1_late_102_9002_model-1.py", model,
                    "student2_103_9003_hw3.zip", packed,
                    "Student Three_1002_assignsubmission_file/hw3.zip", packed,
                    "student4_104_9004_hw3.zip", new byte[9])));

    assertThat(gradeClass(export).out().lines().skip(1))
        .zipSatisfy(
            List.of(
                "Student Three_1002_assignsubmission_file,1,1,1,,Student Three,1002,,",
                "student1_102,1,1,1,,student1,102,late,",
                "student2_103,1,1,1,,student2,103,,",
                "student4_104,0,1,0,\"There is no model"),
            (row, start) -> assertThat(row).startsWith(start));
    assertThat(folder.resolve("out/student4_104.txt")).content().contains("hw3.zip is not a zip");
  }

  @Test
  void aMakefileIsBuiltInACopy() throws IOException {
    Needs.programs("make", "cc", "tar", "cp", "find", "touch", "chmod", "mv");
    String source =
        """
        #include <stdio.h>
        int main(void) {
          for (char line[9999]; fgets(line, sizeof line, stdin); fflush(stdout))
            puts(line[0] == 'r' && line[2] == 's' ? "0" : "-1 EXDEV");
        }
        """;
    submit("student1/hw", "fs.c", source);
    submit("student1/hw", "fs", "built on another machine");
    submit("student1/hw", "Makefile", "fs: fs.c\n\tcc -o fs fs.c\n");
    submit("student2", "model.c", "int main(void) { oops }");
    submit("student2", "Makefile", "model: model.c\n");

    gradeClass(folder.resolve("class"));

    assertThat(folder.resolve("out/student1.txt")).content().contains("# actual:   -1 EXDEV");
    assertThat(folder.resolve("out/student2.txt")).content().contains("make failed", "oops");
    assertThat(folder.resolve("class/student1/hw/fs")).hasContent("built on another machine");
  }

  @Test
  void aModelThatPassesItsCallsOnIsRemarkedOnAndKeepsItsMarks() throws IOException {
    submit(
        "student1",
        "run.sh",
        "exec '%s' -XX:TieredStopAtLevel=1 -cp '%s' %s serve"
            .formatted(JAVA, CLASS_PATH, Main.class.getName()));
    submit(
        "student2",
        "run.sh",
        """
        while IFS='"' read -r call path rest; do
          case $call in
            reset*) echo 0;;
            open*) : >"$TMPDIR$path"; echo 3;;
            *) echo -1 ENOSYS;;
          esac
        done
        """);
    submit(
        "student3",
        "Files.java",
        """
        public class Files implements java.util.function.Supplier<java.nio.file.FileSystem> {
          public java.nio.file.FileSystem get() { return dev.inodium.nio.Inodium.newFileSystem(); }
        }
        """);
    submit("student4", "run.sh", KNOWS_NOTHING);

    assertThat(gradeClass(folder.resolve("class")).out().lines().skip(1))
        .satisfiesExactly(
            row -> assertThat(row).startsWith("student1,1,1,1,").contains("own emulator"),
            row -> assertThat(row).contains("Check by hand", "made a real file"),
            row -> assertThat(row).startsWith("student3,1,1,1,").contains("own emulator"),
            row -> assertThat(row).startsWith("student4,0,").doesNotContain("Check"));
    assertThat(folder.resolve("out/student1.txt")).content().contains("own emulator");
  }

  @Test
  void aSubmissionGetsOneReportEvenWithoutAModel() throws IOException {
    submit("essay", "notes.txt", "");
    submit("pictures", "a.png", "");
    Invocation run = grade("--format", "json", "--submission", folder.resolve("class"));
    JsonObject report = JsonParser.parseString(run.out()).getAsJsonObject();
    assertThat(report.get("score").getAsInt()).isZero();
    assertThat(report.get("output").getAsString()).contains("essay/notes.txt, pictures/a.png");
    assertThat(run.status()).isEqualTo(2);
  }

  @Test
  void theAutograderWritesResultsAsGradescopeSpecifiesThem() throws Exception {
    Needs.programs("bash", "cp", "mkdir", "grep", "java", "javac", "python3", "make", "g++");
    Path source = folder.resolve("source");
    Needs.command(
        "cp -R", "cp", "-R", EXAMPLES.resolve("gradescope").toString(), source.toString());
    Files.copy(source.resolve("run_autograder"), folder.resolve("run_autograder"));
    writeLauncher(source.resolve("inodium.jar"));
    Files.copy(
        EXAMPLES.resolve("python-model/model.py"),
        Files.createDirectories(folder.resolve("submission/hw3/hw3")).resolve("model.py"));

    for (String script : List.of("source/setup.sh", "run_autograder")) {
      ProcessBuilder harness = new ProcessBuilder("bash", script).directory(folder.toFile());
      harness.environment().put("AUTOGRADER", folder.toString());
      Process process = harness.redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.waitFor()).as(output).isZero();
    }

    JsonObject results =
        JsonParser.parseString(Files.readString(folder.resolve("results/results.json")))
            .getAsJsonObject();
    assertThat(results.keySet())
        .containsOnly("score", "output", "output_format", "visibility", "tests");
    assertThat(results.get("score").getAsDouble()).isPositive();
    assertThat(results.getAsJsonArray("tests").asList())
        .map(JsonObject.class::cast)
        .hasSize(16)
        .allSatisfy(
            test -> {
              assertThat(test.keySet())
                  .containsOnly(
                      "name",
                      "score",
                      "max_score",
                      "status",
                      "output",
                      "output_format",
                      "visibility");
              assertThat(test.get("status").getAsString()).isIn("passed", "failed");
              assertThat(test.get("visibility").getAsString())
                  .isEqualTo(
                      test.get("name").getAsString().equals("safe-saving")
                          ? "after_due_date"
                          : "visible");
            });
  }

  /** Stands in for the packaged jar, which is built after the tests. */
  private static void writeLauncher(Path jar) throws IOException {
    Manifest manifest = new Manifest();
    Attributes main = manifest.getMainAttributes();
    main.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    main.put(Attributes.Name.MAIN_CLASS, Main.class.getName());
    main.put(
        Attributes.Name.CLASS_PATH,
        Stream.of(CLASS_PATH.split(File.pathSeparator))
            .map(entry -> Path.of(entry).toUri().toString())
            .collect(Collectors.joining(" ")));
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
  }
}
