package dev.inodium.grader;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.inodium.shell.explain.Escaping;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** The forms of a report. */
public enum ReportFormat {
  TEXT("txt"),
  JSON("json"),
  HTML("html"),
  JUNIT("xml"),
  CSV("csv");

  private final String extension;

  ReportFormat(String extension) {
    this.extension = extension;
  }

  public String extension() {
    return extension;
  }

  public String render(Marks marks) {
    return switch (this) {
      case TEXT -> ReportText.text(marks);
      case JSON -> gradescope(marks);
      case HTML -> HtmlReport.of(marks);
      case JUNIT -> junit(marks);
      case CSV -> table(List.of(marks));
    };
  }

  /** Gradescope's results.json. */
  private static String gradescope(Marks marks) {
    JsonArray tests = new JsonArray();
    for (Marks.Topic topic : marks.topics()) {
      JsonObject test = new JsonObject();
      test.addProperty("name", topic.area().toString());
      test.addProperty("score", new java.math.BigDecimal(ReportText.number(topic.score())));
      test.addProperty("max_score", new java.math.BigDecimal(ReportText.number(topic.worth())));
      test.addProperty("status", topic.passed() == topic.cases() ? "passed" : "failed");
      test.addProperty(
          "output", (ReportText.summary(topic) + "\n\n" + ReportText.findings(topic)).strip());
      test.addProperty("output_format", "text");
      test.addProperty("visibility", "visible");
      tests.add(test);
    }
    JsonObject results = new JsonObject();
    results.addProperty("score", new java.math.BigDecimal(ReportText.number(marks.score())));
    results.addProperty(
        "output", ("Seed " + marks.seed() + ".\n" + ReportText.remarks(marks)).strip());
    results.addProperty("output_format", "text");
    results.add("tests", tests);
    return new com.google.gson.GsonBuilder()
            .setPrettyPrinting()
            .disableHtmlEscaping()
            .create()
            .toJson(results)
        + "\n";
  }

  private static String junit(Marks marks) {
    StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    long failures = marks.topics().stream().filter(topic -> topic.passed() < topic.cases()).count();
    xml.append(
        "<testsuite name=\""
            + Escaping.escape(ReportText.printable(marks.name()))
            + "\" tests=\""
            + marks.topics().size()
            + "\" failures=\""
            + failures
            + "\" errors=\"0\">\n");
    for (Marks.Topic topic : marks.topics()) {
      xml.append("  <testcase classname=\"inodium\" name=\"" + topic.area() + "\">");
      if (topic.passed() < topic.cases()) {
        xml.append(
            "<failure message=\""
                + ReportText.summary(topic)
                + "\">"
                + Escaping.escape(ReportText.findings(topic))
                + "</failure>");
      }
      xml.append("</testcase>\n");
    }
    return xml
        + "  <system-out>"
        + Escaping.escape(ReportText.headline(marks) + "\n" + ReportText.remarks(marks))
        + "</system-out>\n</testsuite>\n";
  }

  /** A row for each submission, and a column for each topic that any was graded on. */
  public static String table(List<Marks> all) {
    List<CourseTopic> areas =
        all.stream()
            .flatMap(marks -> marks.topics().stream())
            .map(Marks.Topic::area)
            .distinct()
            .sorted()
            .toList();
    StringBuilder csv =
        new StringBuilder(
            row(
                Stream.of("submission", "score", "total"),
                areas.stream().map(CourseTopic::toString),
                "notes"));
    for (Marks marks : all) {
      Stream<String> scores =
          areas.stream()
              .map(
                  area ->
                      marks.topics().stream()
                          .filter(topic -> topic.area() == area)
                          .map(topic -> ReportText.number(topic.score()))
                          .findFirst()
                          .orElse(""));
      csv.append(
          row(
              Stream.of(
                  asText(marks.name()),
                  ReportText.number(marks.score()),
                  ReportText.number(marks.total())),
              scores,
              asText(String.join(" ", marks.notes()))));
    }
    return csv.toString();
  }

  private static String row(Stream<String> first, Stream<String> topics, String last) {
    return CSVFormat.RFC4180.format(
            Stream.concat(Stream.concat(first, topics), Stream.of(last)).toArray())
        + "\n";
  }

  /** A spreadsheet would run a cell that begins like a formula. */
  private static String asText(String text) {
    return (text.matches("(?s)\\s*[-=+@].*|[\t\r].*") ? "'" : "") + ReportText.printable(text);
  }
}
