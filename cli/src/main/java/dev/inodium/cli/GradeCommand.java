package dev.inodium.cli;

import dev.inodium.conformance.HostUnavailableException;
import dev.inodium.grader.ClassGrader;
import dev.inodium.grader.Marker;
import dev.inodium.grader.Marks;
import dev.inodium.grader.ReportFormat;
import dev.inodium.grader.ReportText;
import dev.inodium.grader.Rubric;
import dev.inodium.grader.RuleSheet;
import dev.inodium.grader.Syllabus;
import dev.inodium.grader.Topic;
import dev.inodium.grader.intake.HandIn;
import dev.inodium.grader.intake.JavaOptions;
import dev.inodium.grader.intake.NoModel;
import dev.inodium.grader.intake.Roster;
import dev.inodium.grader.intake.Submission;
import dev.inodium.grader.sandbox.ContainedProcess;
import dev.inodium.grader.sandbox.View;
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
import java.util.function.Consumer;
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
    customSynopsis = {
      "inodium grade [OPTIONS] (--submission PATH | --class-dir DIR |",
      "                                --jar FILE | --rules | -- COMMAND...)"
    },
    footer = {
      "",
      "Examples:",
      "  inodium grade --rules",
      "  inodium grade -- python3 docs/examples/python-model/model.py",
      "  inodium grade --format html --submission docs/examples/java-model > report.html",
      "  inodium grade --rubric course.toml --seed 7 --class-dir class.zip --out marks",
      "",
      "Exit status: 0 whatever the marks, and 2 for bad input or if no model started."
    })
final class GradeCommand implements Callable<Integer> {
  private static final Path USUAL_OUTPUT = Path.of("grades");

  private static final int MOST_JOBS = 256;

  private final Streams streams;

  @Option(
      names = "--submission",
      paramLabel = "PATH",
      description = "One model, as a folder, an archive or a file. Always prints one report.")
  private @Nullable Path submitted;

  @Option(names = "--rules", description = "Print every rule that is graded, and grade nothing.")
  private boolean rules;

  @Option(names = "--jar", paramLabel = "FILE", description = "A jar that holds the model.")
  private @Nullable Path jar;

  @Option(
      names = "--class-dir",
      paramLabel = "DIR",
      description =
          "A folder, zip or tar with a class's submissions, such as an export of Canvas or Moodle."
              + " It may also be one model.")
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
      description = "How many of a class to grade at once. The default is two for each core.")
  // More than the cores, so that models which hang or dawdle do not stall the class.
  private int jobs = Math.min(MOST_JOBS, 2 * Runtime.getRuntime().availableProcessors());

  @Option(
      names = "--allow-read",
      paramLabel = "PATH",
      description = "A file or folder that the sandbox should not hide. May be repeated.")
  private List<Path> readable = new ArrayList<>();

  @Option(
      names = "--no-sandbox",
      description =
          "Let models use the network, and read and write your files. Only for code that you"
              + " trust.")
  private boolean noSandbox;

  GradeCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws BadInput, InterruptedException {
    checkOptions();
    Rubric rubric = rubric();
    if (rules) {
      streams.out().print(RuleSheet.of(new Syllabus(rubric, seed)));
      return Main.OK;
    }
    try (Progress progress = new Progress(streams)) {
      if (!(folder != null ? gradeFolder(folder, rubric, progress) : gradeOne(rubric, progress))) {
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

  private void checkOptions() throws BadInput {
    List<Path> named = Stream.of(submitted, folder, jar).filter(Objects::nonNull).toList();
    if (named.size() + (command.isEmpty() ? 0 : 1) != (rules ? 0 : 1)) {
      throw new BadInput(
          rules
              ? "inodium: --rules grades nothing, so it takes no model"
              : "inodium: name one thing to grade: --submission PATH, --class-dir DIR, --jar FILE,"
                  + " or -- COMMAND");
    }
    if (rules && format != null && format != ReportFormat.TEXT) {
      throw new BadInput("inodium: --rules prints text, and takes no other --format");
    }
    if (jobs < 1 || jobs > MOST_JOBS) {
      throw new BadInput("inodium: --jobs is from 1 to " + MOST_JOBS + ", not " + jobs);
    }
    if (jar != null && !Files.isRegularFile(jar)) {
      throw new BadInput("inodium: cannot read " + jar + ": no such file");
    }
    for (Path path : Stream.concat(named.stream(), readable.stream()).toList()) {
      if (!Files.isRegularFile(path) && !Files.isDirectory(path)) {
        throw new BadInput("inodium: cannot read " + path + ": no such folder or file");
      }
    }
    if (!command.isEmpty() && !(model.isEmpty() && classPath.isEmpty())) {
      throw new BadInput(
          "inodium: --model and --class-path are for Java models, not for a command");
    }
    if (!command.isEmpty() && !canRun(command.get(0))) {
      throw new BadInput(
          "inodium: cannot run "
              + command.get(0)
              + ": there is no such program, or it is not executable");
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

  private Path reports() {
    return Objects.requireNonNullElse(output, USUAL_OUTPUT);
  }

  private Rubric rubric() throws BadInput {
    if (rubricFile == null) {
      return Rubric.standard();
    }
    try (InputStream in = Files.newInputStream(rubricFile)) {
      Rubric rubric = Rubric.read(rubricFile.toString(), in);
      if (rubric.isBlank()) {
        warn(rubricFile + " is empty, so every topic is graded, for 100 marks");
      }
      return rubric;
    } catch (IOException e) {
      throw new BadInput("inodium: cannot read " + rubricFile + ": " + Words.cause(e));
    } catch (IllegalArgumentException mistake) {
      throw new BadInput(String.valueOf(mistake.getMessage()));
    }
  }

  /** Checked here, since a mistyped library would cost every student the marks. */
  private List<Path> libraries() throws BadInput {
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
    return found.stream().map(Path::of).toList();
  }

  /** Gives whether any model started. */
  private boolean gradeFolder(Path all, Rubric rubric, Progress progress)
      throws IOException, InterruptedException, BadInput {
    try (Roster roster = Roster.open(all)) {
      boolean isOne = roster.isOneModel();
      List<HandIn> handIns = isOne ? List.of() : roster.submissions(path -> isOurs(path, rubric));
      roster.warnings().forEach(this::warn);
      if (isOne) {
        return gradeOne(rubric, progress);
      }
      if (handIns.isEmpty()) {
        throw new BadInput("inodium: " + all + " holds neither a model nor any submissions");
      }
      return gradeClass(handIns, marker(rubric, List.of(all, reports())), progress);
    } catch (NoModel e) {
      throw new BadInput("inodium: " + e.getMessage());
    }
  }

  /** Whether something in a class's folder is the rubric's, or was written by an earlier run. */
  private boolean isOurs(Path entry, Rubric rubric) {
    Path place = absolute(entry);
    Path reports = absolute(reports());
    return place.equals(reports)
        || (place.resolveSibling("").equals(reports)
            && Files.isRegularFile(place)
            && place.toString().matches(".*(marks\\.csv|\\." + classFormat().extension() + ")"))
        || rubricFiles(rubric).stream().anyMatch(file -> absolute(file).startsWith(place));
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }

  private List<Path> rubricFiles(Rubric rubric) {
    return Stream.concat(Stream.ofNullable(rubricFile), rubric.scripts().stream()).toList();
  }

  private ReportFormat classFormat() {
    return Objects.requireNonNullElse(format, ReportFormat.HTML);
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
    Marker marker = marker(rubric, List.of());
    Consumer<Topic> shown = topic -> progress.show(() -> "grading: " + topic);
    Path files = submitted != null ? submitted : folder;
    Marks marks =
        files != null
            ? marker.grade(HandIn.of(files), shown)
            : jar != null
                ? marker.grade(jar.toString(), Submission.ofJar(jar, marker.java()), shown)
                : marker.grade(String.join(" ", command), Submission.ofCommand(command), shown);
    progress.clear();
    streams.out().print(Objects.requireNonNullElse(format, ReportFormat.TEXT).render(marks));
    return marks.started();
  }

  /** Gives whether any model started. */
  private boolean gradeClass(List<HandIn> handIns, Marker marker, Progress progress)
      throws IOException, InterruptedException, BadInput {
    String all = Words.count(handIns.size(), "submission");
    ClassGrader.Outcome outcome =
        new ClassGrader(marker, reports(), classFormat())
            .grade(handIns, jobs, done -> progress.show(() -> "graded: " + done + " of " + all));
    progress.clear();
    if (outcome.resumed() > 0) {
      streams.tell("inodium: kept " + outcome.resumed() + " of " + all + " from an unfinished run");
    }
    if (!outcome.strangers().isEmpty()) {
      streams.tell(
          "inodium: warning: "
              + reports()
              + " also holds files that are not from this run: "
              + Words.abridged(String.join(", ", outcome.strangers())));
    }
    streams.out().print(outcome.table());
    if (!outcome.ungraded().isEmpty()) {
      throw new BadInput(
          "inodium: "
              + ClassGrader.TABLE
              + " has no marks for "
              + String.join(", ", outcome.ungraded())
              + "; see its notes, and run the same command again to grade only those");
    }
    streams.tell(
        "inodium: wrote "
            + (format == ReportFormat.CSV ? "" : Words.count(handIns.size(), "report") + " and ")
            + ClassGrader.TABLE
            + " to "
            + reports());
    return outcome.anyStarted();
  }

  /** {@code others} are the folders with other students' work in them. */
  private Marker marker(Rubric rubric, List<Path> others) throws BadInput, IOException {
    JavaOptions java = new JavaOptions(libraries(), model, rubric.memoryBytes());
    if (!others.isEmpty()) {
      // Only what exists can be hidden.
      Files.createDirectories(reports());
    }
    List<Path> secrets = Stream.concat(rubricFiles(rubric).stream(), others.stream()).toList();
    return new Marker(new Syllabus(rubric, seed), java, json, sandbox(secrets));
  }

  private Optional<View> sandbox(List<Path> secrets) {
    if (noSandbox) {
      return Optional.empty();
    }
    try {
      View view =
          command.isEmpty() ? View.ofSystem(readable, secrets) : View.ofMachine(readable, secrets);
      ContainedProcess.start(new ProcessBuilder("true").directory(new File("/")), view, 1L << 30)
          .destroy();
      return Optional.of(view);
    } catch (HostUnavailableException e) {
      warn("models run with your rights and your network, because " + e.getMessage());
      return Optional.empty();
    }
  }

  private void warn(String text) {
    streams.tell("inodium: warning: " + ReportText.printable(text));
  }
}
