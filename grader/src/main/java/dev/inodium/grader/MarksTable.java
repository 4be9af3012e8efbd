package dev.inodium.grader;

import dev.inodium.grader.intake.Student;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** Marks as CSV: a row for each submission, and a column for each topic. */
final class MarksTable {
  private static final List<String> BEFORE_TOPICS = List.of("submission", "score", "total");

  /** New columns go at the end, where they move nothing that a script may count on. */
  private static final List<String> AFTER_TOPICS =
      List.of("notes", "name", "id", "late", "version");

  private final List<Topic> topics;

  MarksTable(Collection<Topic> topics) {
    this.topics = List.copyOf(topics);
  }

  static boolean isColumn(String name) {
    return BEFORE_TOPICS.contains(name) || AFTER_TOPICS.contains(name);
  }

  /** The table for one model. */
  static String of(Marks marks) {
    MarksTable table = new MarksTable(marks.topics().stream().map(Marks.OfTopic::topic).toList());
    return table.text(List.of(table.row(marks, Student.UNKNOWN)));
  }

  List<String> row(Marks marks, Student student) {
    return row(marks.name(), Optional.of(marks), String.join(" ", marks.notes()), student);
  }

  /** With no score at all, so that it cannot be taken for a 0. */
  List<String> rowWithoutMarks(String label, String why, Student student) {
    return row(label, Optional.empty(), why, student);
  }

  private List<String> row(String label, Optional<Marks> marks, String notes, Student student) {
    List<String> cells = new ArrayList<>();
    cells.add(asText(label));
    cells.add(marks.map(Marks::score).map(ReportText::number).orElse(""));
    cells.add(marks.map(Marks::total).map(ReportText::number).orElse(""));
    for (Topic column : topics) {
      cells.add(
          marks.stream()
              .flatMap(all -> all.topics().stream())
              .filter(topic -> topic.topic() == column)
              .map(topic -> ReportText.number(topic.score()))
              .collect(Collectors.joining()));
    }
    cells.addAll(
        List.of(
            asText(notes),
            asText(student.name()),
            student.id(),
            student.late() ? "late" : "",
            ReportText.VERSION));
    return cells;
  }

  String text(Collection<List<String>> rows) {
    List<String> header = new ArrayList<>(BEFORE_TOPICS);
    topics.forEach(topic -> header.add(topic.toString()));
    header.addAll(AFTER_TOPICS);
    return csv(Stream.concat(Stream.of(header), rows.stream()));
  }

  static String csv(Stream<List<String>> rows) {
    return rows.map(row -> CSVFormat.RFC4180.format(row.toArray()) + "\n")
        .collect(Collectors.joining());
  }

  /** A spreadsheet would run a cell that begins like a formula. */
  static String asText(String text) {
    return (text.matches("(?s)\\s*[-=+@].*|[\t\r].*") ? "'" : "") + ReportText.printable(text);
  }
}
