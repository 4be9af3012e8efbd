package dev.inodium.cli;

import dev.inodium.conformance.HostUnavailableException;
import dev.inodium.grader.ClassGrader;
import dev.inodium.grader.Grader;
import dev.inodium.grader.Marks;
import dev.inodium.grader.ModelInChildProcess;
import dev.inodium.grader.ModelUnderTest;
import dev.inodium.grader.ReportFormat;
import dev.inodium.grader.ReportText;
import dev.inodium.grader.Rubric;
import dev.inodium.grader.Submission;
import dev.inodium.grader.sandbox.ContainedProcess;
import dev.inodium.shell.text.Words;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code inodium grade}. */
@Command(
    name = "grade",
    description =
        "Grade a model of the file system, or a class of them, and show the smallest scripts on"
            + " which each is wrong.",
    customSynopsis = "inodium grade [OPTIONS] (--jar FILE | --class-dir DIR | -- COMMAND...)",
    footer = {
      "",
      "Examples:",
      "  inodium grade -- python3 docs/examples/python-model/model.py",
      "  inodium grade --format html --class-dir docs/examples/java-model > report.html",
      "  inodium grade --rubric course.toml --seed 7 --class-dir submissions --out marks",
      "",
      "Exit status: 0 whatever the marks, and 2 for bad input or if no model started."
    })
final class GradeCommand implements Callable<Integer> {
  private static final Path USUAL_OUTPUT = Path.of("grades");

  private final Streams streams;

  @Option(names = "--jar", paramLabel = "FILE", description = "A jar that holds the model.")
  private @Nullable Path jar;

  @Option(
      names = "--class-dir",
      paramLabel = "DIR",
      description =
          "A folder with one model's classes or source, or with one folder for each submission.")
  private @Nullable Path folder;

  @Parameters(paramLabel = "COMMAND", description = "A program that speaks the line protocol.")
  private List<String> command = new ArrayList<>();

  @Option(
      names = "--rubric",
      paramLabel = "FILE",
      description = "Topics, weights and strictness, in TOML. The default totals 100.")
  private @Nullable Path rubricFile;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Decides the generated cases. The default is 1.")
  private long seed = 1;

  @Option(
      names = "--format",
      paramLabel = "text|json|html|junit|csv",
      description =
          "The form of the report. The default is text, and for a class html; with csv a class gets"
              + " marks.csv alone.")
  private @Nullable ReportFormat format;

  @Option(names = "--json", description = "Speak the JSON form of the protocol to the model.")
  private boolean json;

  @Option(
      names = "--model",
      paramLabel = "CLASS",
      description = "The Java class to grade, where there are several.")
  private String model = "";

  @Option(
      names = "--class-path",
      paramLabel = "PATH",
      description = "Libraries that a Java model needs. DIR/* stands for the jars in DIR.")
  private String classPath = "";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where a class's reports and marks.csv go. The default is grades.")
  private @Nullable Path output;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "How many of a class to grade at once. The default is one for each core.")
  private int jobs = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--no-sandbox",
      description = "Let models use the network and write to files. Only for code that you trust.")
  private boolean noSandbox;

  GradeCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws BadInput, InterruptedException {
    if ((jar == null ? 0 : 1) + (folder == null ? 0 : 1) + (command.isEmpty() ? 0 : 1) != 1) {
      throw new BadInput(
          "inodium: name one thing to grade: --jar FILE, --class-dir DIR, or -- COMMAND");
    }
    if (jobs < 1 || jobs > 256) {
      throw new BadInput("inodium: --jobs is from 1 to 256, not " + jobs);
    }
    if (jar != null && !Files.isRegularFile(jar)) {
      throw new BadInput("inodium: cannot read " + jar + ": no such file");
    }
    if (folder != null && !Files.isDirectory(folder)) {
      throw new BadInput("inodium: cannot read " + folder + ": no such folder");
    }
    if (!command.isEmpty() && !(model.isEmpty() && classPath.isEmpty())) {
      throw new BadInput(
          "inodium: --model and --class-path are for --jar and --class-dir, not for a command");
    }
    Rubric rubric = rubric();
    classPath = libraries();
    try (Progress progress = new Progress(streams)) {
      boolean started =
          (folder != null && !Submission.isOneModel(folder))
              ? gradeClass(folder, rubric, progress)
              : gradeOne(rubric, progress);
      if (!started) {
        throw new BadInput("inodium: no model started, so nothing was graded");
      }
      return Main.OK;
    } catch (IOException e) {
      throw new BadInput(
          "inodium: cannot use "
              + (e instanceof FileSystemException onFile ? onFile.getFile() : reports())
              + ": "
              + (e instanceof FileAlreadyExistsException
                  ? "it is not a folder, which --out needs"
                  : Words.cause(e)));
    }
  }

  private Path reports() {
    return Objects.requireNonNullElse(output, USUAL_OUTPUT);
  }

  private Rubric rubric() throws BadInput {
    if (rubricFile == null) {
      return Rubric.standard();
    }
    try (InputStream in = Files.newInputStream(rubricFile)) {
      return Rubric.read(rubricFile.toString(), in);
    } catch (IOException e) {
      throw new BadInput("inodium: cannot read " + rubricFile + ": " + Words.cause(e));
    } catch (IllegalArgumentException mistake) {
      throw new BadInput(String.valueOf(mistake.getMessage()));
    }
  }

  /** Checked here, since a mistyped library would cost every student the marks. */
  private String libraries() throws BadInput {
    List<String> found = new ArrayList<>();
    for (String entry : Pattern.compile(File.pathSeparator).splitAsStream(classPath).toList()) {
      File library = new File(entry).getAbsoluteFile();
      File[] jars =
          library.getName().equals("*")
              ? Objects.requireNonNull(library.getParentFile())
                  .listFiles((parent, name) -> name.endsWith(".jar"))
              : null;
      if (jars != null) {
        Stream.of(jars).map(File::toString).sorted().forEach(found::add);
      } else if (!library.exists()) {
        throw new BadInput("inodium: cannot read " + entry + " of --class-path: no such file");
      } else if (!entry.isEmpty()) {
        found.add(entry);
      }
    }
    return String.join(File.pathSeparator, found);
  }

  /** Gives whether the model started. */
  private boolean gradeOne(Rubric rubric, Progress progress) throws IOException, BadInput {
    if (output != null) {
      throw new BadInput(
          "inodium: --out is for a class, and the report on one model goes to standard output"
              + (folder == null
                  ? ""
                  : "; " + folder + " is one model, since it has a model's files at the top"));
    }
    Submission submission =
        jar != null
            ? Submission.ofJava(jar, classPath, model, rubric)
            : folder == null
                ? Submission.ofCommand(command)
                : Submission.inFolder(folder, classPath, model, rubric)
                    .orElseThrow(
                        () ->
                            new BadInput(
                                "inodium: "
                                    + folder
                                    + " has no "
                                    + Submission.SOUGHT
                                    + "; add a run.sh that starts the model, or name the program"
                                    + " after --"));
    if (!command.isEmpty() && !canRun(command.get(0))) {
      throw new BadInput(
          "inodium: cannot run "
              + command.get(0)
              + ": there is no such program, or it is not executable");
    }
    String name =
        command.isEmpty() ? String.valueOf(jar != null ? jar : folder) : String.join(" ", command);
    try (ModelUnderTest candidate =
        new ModelInChildProcess(submission, rubric, canContain(), json)) {
      Marks marks =
          Grader.grade(
              name, candidate, rubric, seed, area -> progress.show(() -> "grading: " + area));
      progress.clear();
      streams.out().print(Objects.requireNonNullElse(format, ReportFormat.TEXT).render(marks));
      return marks.started();
    }
  }

  private static boolean canRun(String program) {
    Stream<String> places =
        program.contains(File.separator)
            ? Stream.of("")
            : Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv().getOrDefault("PATH", ""));
    return places
        .flatMap(
            place ->
                Stream.of("", ".exe")
                    .map(
                        ending ->
                            place.isEmpty()
                                ? new File(program + ending)
                                : new File(place, program + ending)))
        .anyMatch(file -> file.isFile() && file.canExecute());
  }

  /** Gives whether any model started. */
  private boolean gradeClass(Path all, Rubric rubric, Progress progress)
      throws IOException, InterruptedException, BadInput {
    ClassGrader classroom =
        new ClassGrader(reports(), Objects.requireNonNullElse(format, ReportFormat.HTML));
    List<Path> folders = classroom.submissionsIn(all);
    for (Path loose : classroom.looseFilesIn(all)) {
      if (rubricFile == null || !Files.isSameFile(loose, rubricFile)) {
        streams.tell(
            "inodium: warning: "
                + ReportText.printable(loose.toString())
                + " is not graded; put each submission, unpacked, in a folder of its own");
      }
    }
    if (folders.isEmpty()) {
      throw new BadInput("inodium: " + all + " holds neither a model nor folders of submissions");
    }
    boolean contained = canContain();
    String table =
        classroom.grade(
            folders,
            jobs,
            submitted -> gradeFolder(submitted, rubric, contained),
            done ->
                progress.show(
                    () -> "graded: " + done + " of " + Words.count(folders.size(), "submission")));
    progress.clear();
    streams.tell(
        "inodium: wrote "
            + (format == ReportFormat.CSV ? "" : Words.count(folders.size(), "report") + " and ")
            + "marks.csv to "
            + reports());
    streams.out().print(table);
    return classroom.anyStarted();
  }

  private Marks gradeFolder(Path submitted, Rubric rubric, boolean contained) {
    String name = String.valueOf(submitted.getFileName());
    Optional<Submission> submission;
    try {
      submission = Submission.inFolder(submitted, classPath, model, rubric);
    } catch (IOException e) {
      return ClassGrader.nothingToGrade(
          name, rubric, seed, "The folder cannot be read: " + Words.cause(e) + ".");
    }
    if (submission.isEmpty()) {
      return ClassGrader.nothingToGrade(
          name, rubric, seed, "The folder has no " + Submission.SOUGHT + ".");
    }
    try (ModelUnderTest candidate =
        new ModelInChildProcess(submission.get(), rubric, contained, json)) {
      return Grader.grade(name, candidate, rubric, seed, area -> {});
    }
  }

  private boolean canContain() {
    try {
      if (!noSandbox) {
        ContainedProcess.start(new ProcessBuilder("true"), 1L << 30).destroy();
      }
      return !noSandbox;
    } catch (HostUnavailableException e) {
      streams.tell(
          "inodium: warning: models run with your rights and your network, because "
              + e.getMessage());
      return false;
    }
  }
}
