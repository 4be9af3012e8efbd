package dev.inodium.grader;

import dev.inodium.shell.explain.Escaping;
import dev.inodium.shell.explain.Explanation;
import dev.inodium.shell.explain.Frame;
import dev.inodium.shell.explain.FrameRenderer;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.util.List;

/**
 * One self-contained page without scripts. Each example comes with the picture of the kernel at its
 * last call.
 */
final class HtmlReport {
  private HtmlReport() {}

  static String of(Marks marks) {
    String headline = Escaping.escape(ReportText.headline(marks));
    StringBuilder page =
        new StringBuilder(
            """
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            """);
    page.append(
        "<title>"
            + headline
            + "</title>\n<style>\n"
            + FrameRenderer.styles()
            + Cases.resource("report.css")
            + "</style>\n<h1>"
            + headline
            + "</h1>\n<p>Graded with "
            + ReportText.conditions(marks)
            + ".</p>\n");
    marks.notes().forEach(note -> page.append("<p>" + Escaping.escape(note) + "</p>\n"));
    if (marks.startFailure().isPresent()) {
      page.append("<pre>" + Escaping.escape(ReportText.startFailure(marks)) + "</pre>\n");
    }
    page.append("<table>\n<tr><th>Topic<th>Marks<th>Passed\n");
    for (Marks.OfTopic topic : marks.topics()) {
      String name =
          topic.findings().isEmpty()
              ? topic.topic().toString()
              : "<a href=\"#" + topic.topic() + "\">" + topic.topic() + "</a>";
      page.append(
          "<tr><td>"
              + name
              + "<td>"
              + ReportText.number(topic.score())
              + " of "
              + ReportText.number(topic.worth())
              + "<td>"
              + ReportText.cases(topic.count())
              + "\n");
    }
    page.append("</table>\n");
    for (Marks.OfTopic topic : marks.topics()) {
      if (!topic.findings().isEmpty()) {
        page.append("<h2 id=\"" + topic.topic() + "\">" + topic.topic() + "</h2>\n");
      }
      for (Marks.Finding finding : topic.findings()) {
        page.append("<h3>" + Escaping.escape(ReportText.heading(finding)) + "</h3>\n");
        finding
            .example()
            .ifPresent(
                fault ->
                    page.append(
                        "<pre>"
                            + Escaping.escape(ReportText.example(fault))
                            + "</pre>\n"
                            + picture(fault)));
      }
    }
    return page.append("</html>\n").toString();
  }

  private static String picture(WrongAnswer fault) {
    if (fault.script().isEmpty()) {
      return "";
    }
    try {
      List<Frame> frames = Explanation.of(Script.of("example", fault.steps()));
      Frame last = frames.get(frames.size() - 1);
      return "<p>What Linux has after the last call. "
          + Escaping.escape(last.why())
          + "</p>\n<div class=\"picture\">"
          + FrameRenderer.svg(last.diagram())
          + "</div>\n";
    } catch (ScriptException e) {
      throw new IllegalStateException("an example that has just run cannot be run", e);
    }
  }
}
