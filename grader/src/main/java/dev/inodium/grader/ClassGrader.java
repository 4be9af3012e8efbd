package dev.inodium.grader;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Grades a folder of submissions in parallel. Each report, and the table, is saved whole as soon as
 * it is known.
 */
public final class ClassGrader {
  /** Grades the submission in a folder. */
  public interface Examiner {
    Marks grade(Path folder) throws IOException;
  }

  private static final String TABLE = "marks.csv";

  private final Path output;
  private final ReportFormat format;
  private final SortedMap<String, Marks> done = new TreeMap<>();

  public ClassGrader(Path output, ReportFormat format) {
    this.output = output;
    this.format = format;
  }

  /** The subfolders, less hidden ones and the one that reports go to. */
  public List<Path> submissionsIn(Path folder) throws IOException {
    Path reports = output.toAbsolutePath().normalize();
    return Submission.foldersIn(folder).stream()
        .filter(entry -> !entry.toAbsolutePath().normalize().equals(reports))
        .toList();
  }

  /** The files that lie beside the subfolders, less those that grading writes. */
  public List<Path> looseFilesIn(Path folder) throws IOException {
    Set<Path> written =
        Stream.concat(
                Stream.of(TABLE),
                submissionsIn(folder).stream()
                    .map(submitted -> reportOf(String.valueOf(submitted.getFileName()))))
            .map(name -> output.resolve(name).toAbsolutePath().normalize())
            .collect(Collectors.toSet());
    return Submission.files(folder, 1).stream()
        .filter(file -> !written.contains(file.toAbsolutePath().normalize()))
        .toList();
  }

  private String reportOf(String name) {
    return name + "." + format.extension();
  }

  /** Whether any model of those graded has started. */
  public synchronized boolean anyStarted() {
    return done.values().stream().anyMatch(Marks::started);
  }

  /** Gives the table of marks. {@code progress} hears how many are done. */
  public String grade(List<Path> folders, int jobs, Examiner examiner, IntConsumer progress)
      throws IOException, InterruptedException {
    Files.createDirectories(output);
    ExecutorService workers = Executors.newFixedThreadPool(jobs);
    try {
      for (Future<Integer> result :
          workers.invokeAll(
              folders.stream()
                  .<Callable<Integer>>map(folder -> () -> save(examiner.grade(folder), progress))
                  .toList())) {
        result.get();
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw new IllegalStateException(e.getCause());
    } finally {
      workers.shutdownNow();
    }
    return table();
  }

  private synchronized int save(Marks marks, IntConsumer progress) throws IOException {
    done.put(marks.name(), marks);
    // In CSV, a report is a row of the table.
    if (format != ReportFormat.CSV) {
      write(reportOf(marks.name()), format.render(marks));
    }
    // Without the mark, Excel reads names in a code page.
    write(TABLE, "\ufeff" + table());
    progress.accept(done.size());
    return done.size();
  }

  private synchronized String table() {
    return ReportFormat.table(List.copyOf(done.values()));
  }

  private void write(String name, String text) throws IOException {
    Files.move(
        Files.writeString(output.resolve(".partial"), text),
        output.resolve(name),
        StandardCopyOption.ATOMIC_MOVE);
  }

  /** For a folder with nothing in it that can be run. */
  public static Marks nothingToGrade(String name, Rubric rubric, long seed, String why) {
    return new Marks(
        name,
        seed,
        rubric.topics().keySet().stream()
            .map(
                area ->
                    new Marks.Topic(
                        area, rubric.of(area).weight(), 0, Cases.of(area, seed).size(), List.of()))
            .toList(),
        List.of(ReportText.printable(why)),
        false,
        Optional.empty());
  }
}
