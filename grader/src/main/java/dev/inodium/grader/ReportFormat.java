package dev.inodium.grader;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.inodium.shell.explain.Escaping;
import java.math.BigDecimal;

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
      case CSV -> MarksTable.of(marks);
    };
  }

  /** Gradescope's results.json. */
  private static String gradescope(Marks marks) {
    JsonArray tests = new JsonArray();
    for (Marks.OfTopic topic : marks.topics()) {
      JsonObject test = new JsonObject();
      test.addProperty("name", topic.topic().toString());
      test.addProperty("score", new BigDecimal(ReportText.number(topic.score())));
      test.addProperty("max_score", new BigDecimal(ReportText.number(topic.worth())));
      test.addProperty("status", topic.isFlawless() ? "passed" : "failed");
      test.addProperty(
          "output", (ReportText.summary(topic) + "\n\n" + ReportText.findings(topic)).strip());
      test.addProperty("output_format", "text");
      test.addProperty("visibility", topic.visibility());
      tests.add(test);
    }
    JsonObject results = new JsonObject();
    results.addProperty("score", new BigDecimal(ReportText.number(marks.score())));
    results.addProperty(
        "output",
        ("Graded with " + ReportText.conditions(marks) + ".\n" + ReportText.remarks(marks))
            .strip());
    results.addProperty("output_format", "text");
    results.addProperty("visibility", marks.visibility());
    results.add("tests", tests);
    return new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(results)
        + "\n";
  }

  private static String junit(Marks marks) {
    StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    long failures = marks.topics().stream().filter(topic -> !topic.isFlawless()).count();
    xml.append(
        "<testsuite name=\""
            + Escaping.escape(ReportText.printable(marks.name()))
            + "\" tests=\""
            + marks.topics().size()
            + "\" failures=\""
            + failures
            + "\" errors=\"0\">\n");
    for (Marks.OfTopic topic : marks.topics()) {
      xml.append("  <testcase classname=\"inodium\" name=\"" + topic.topic() + "\">");
      if (!topic.isFlawless()) {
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
        + Escaping.escape(
            ReportText.headline(marks)
                + " ("
                + ReportText.conditions(marks)
                + ")\n"
                + ReportText.remarks(marks))
        + "</system-out>\n</testsuite>\n";
  }
}
