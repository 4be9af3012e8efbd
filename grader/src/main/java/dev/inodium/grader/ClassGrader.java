package dev.inodium.grader;

import dev.inodium.grader.intake.HandIn;
import dev.inodium.grader.sandbox.TemporaryFolder;
import dev.inodium.shell.text.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Grades a class in parallel. The table has a row for every submission from the start, each report
 * and the table are saved whole as soon as they are known, and a run that was cut short goes on
 * where it stopped.
 */
public final class ClassGrader {
  public static final String TABLE = "marks.csv";

  /** Grades one submission. */
  interface Work {
    Marks grade(HandIn handIn) throws IOException;
  }

  /**
   * How a run has ended.
   *
   * @param resumed how many submissions an earlier run had graded
   * @param ungraded the labels of those that have no marks in the table, through no fault of theirs
   * @param strangers the files in the output folder that look like reports and are no submission's
   */
  public record Outcome(
      String table,
      int resumed,
      boolean anyStarted,
      List<String> ungraded,
      List<String> strangers) {}

  private final Path output;
  private final ReportFormat format;
  private final Work work;
  private final MarksTable table;
  private final String conditions;
  private final Map<String, List<String>> rows = new LinkedHashMap<>();
  private int done;
  private int resumed;
  private boolean anyStarted;

  public ClassGrader(Marker marker, Path output, ReportFormat format) {
    this(marker, output, format, handIn -> marker.grade(handIn, topic -> {}));
  }

  ClassGrader(Marker marker, Path output, ReportFormat format, Work work) {
    this.output = output;
    this.format = format;
    this.work = work;
    this.table = new MarksTable(marker.syllabus().rubric().topics().keySet());
    this.conditions = marker.description() + format;
  }

  /** {@code progress} hears how many are done. */
  public Outcome grade(List<HandIn> all, int jobs, IntConsumer progress)
      throws IOException, InterruptedException {
    Files.createDirectories(output);
    Journal journal = new Journal(output, conditions);
    List<Callable<Integer>> tasks = new ArrayList<>();
    for (HandIn handIn : all) {
      Optional<String> key = journal.keyOf(handIn);
      Optional<Journal.Entry> earlier =
          key.flatMap(journal::find)
              .filter(any -> format == ReportFormat.CSV || Files.exists(reportOf(handIn)));
      if (earlier.isPresent()) {
        resumed++;
        note(handIn, earlier.get());
      } else {
        rows.put(
            handIn.label(),
            table.rowWithoutMarks(handIn.label(), "Not graded yet.", handIn.student()));
        tasks.add(
            () -> {
              gradeOne(handIn, journal, key);
              return tell(progress);
            });
      }
    }
    writeTable();
    runAll(tasks, jobs);
    List<String> ungraded = withoutMarks(all);
    if (ungraded.isEmpty()) {
      journal.delete();
    }
    return new Outcome(table.text(rows.values()), resumed, anyStarted, ungraded, strangers(all));
  }

  /** They stay, since nothing says that the grader wrote them. */
  private List<String> strangers(List<HandIn> all) throws IOException {
    Set<Path> ours = all.stream().map(this::reportOf).collect(Collectors.toSet());
    try (Stream<Path> files = Files.list(output)) {
      return files
          .filter(file -> !ours.contains(file))
          .map(file -> String.valueOf(file.getFileName()))
          .filter(name -> name.endsWith("." + format.extension()) && !name.equals(TABLE))
          .sorted()
          .toList();
    }
  }

  private static void runAll(List<Callable<Integer>> tasks, int jobs)
      throws IOException, InterruptedException {
    ExecutorService workers = Executors.newFixedThreadPool(jobs);
    try {
      for (Future<Integer> result : tasks.stream().map(workers::submit).toList()) {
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
  }

  private void gradeOne(HandIn handIn, Journal journal, Optional<String> key) throws IOException {
    Marks marks;
    String report;
    try {
      marks = work.grade(handIn);
      report = format.render(marks);
    } catch (IOException | RuntimeException | StackOverflowError e) {
      // Whatever it is, the rest of the class goes on, and this one keeps its row.
      giveUp(handIn, e instanceof IOException onFile ? Words.cause(onFile) : e.toString());
      return;
    }
    synchronized (this) {
      // What is graded while the JVM ends may have lost its files.
      if (TemporaryFolder.isEnding()) {
        return;
      }
      // In CSV, a report is a row of the table.
      if (format != ReportFormat.CSV) {
        Journal.replace(reportOf(handIn), report);
      }
      Journal.Entry entry = new Journal.Entry(marks.started(), table.row(marks, handIn.student()));
      note(handIn, entry);
      if (key.isPresent()) {
        journal.add(key.get(), entry);
      }
      writeTable();
    }
  }

  private synchronized void giveUp(HandIn handIn, String why) throws IOException {
    if (!TemporaryFolder.isEnding()) {
      rows.put(
          handIn.label(),
          table.rowWithoutMarks(
              handIn.label(), "Not graded, since the grader failed: " + why, handIn.student()));
      writeTable();
    }
  }

  private void note(HandIn handIn, Journal.Entry entry) {
    rows.put(handIn.label(), entry.row());
    anyStarted |= entry.started();
    done++;
  }

  private synchronized int tell(IntConsumer progress) {
    progress.accept(done);
    return done;
  }

  private Path reportOf(HandIn handIn) {
    return output.resolve(handIn.label() + "." + format.extension());
  }

  private void writeTable() throws IOException {
    // Without the mark, Excel reads names in a code page.
    Journal.replace(output.resolve(TABLE), "\ufeff" + table.text(rows.values()));
  }

  /** Goes by the file, which is what the instructor will use. */
  private List<String> withoutMarks(List<HandIn> all) throws IOException {
    Set<String> marked =
        Journal.rowsOf(output.resolve(TABLE)).stream()
            .skip(1)
            .filter(row -> row.size() > 1 && !row.get(1).isEmpty())
            .map(row -> row.get(0))
            .collect(Collectors.toSet());
    return all.stream()
        .map(HandIn::label)
        .filter(label -> !marked.contains(MarksTable.asText(label)))
        .toList();
  }
}
