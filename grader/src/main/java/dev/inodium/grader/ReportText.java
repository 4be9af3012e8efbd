package dev.inodium.grader;

import java.math.BigDecimal;
import java.util.stream.Collectors;

/** The words that every format of report shares, and the plain-text one. */
public final class ReportText {
  private static final int LONGEST_OUTPUT = 2000;

  private ReportText() {}

  static String number(double value) {
    return BigDecimal.valueOf(Marks.rounded(value)).stripTrailingZeros().toPlainString();
  }

  static String headline(Marks marks) {
    return printable(marks.name()) + ": " + number(marks.score()) + " of " + number(marks.total());
  }

  static String summary(Marks.Topic topic) {
    return number(topic.score())
        + " of "
        + number(topic.worth())
        + ", "
        + topic.passed()
        + " of "
        + topic.cases()
        + " cases";
  }

  /** Without the characters that could steer a terminal or break XML. */
  public static String printable(String text) {
    String shown =
        text.length() > LONGEST_OUTPUT ? text.substring(0, LONGEST_OUTPUT) + "..." : text;
    return shown.replaceAll("[\\p{Cc}\\p{Cf}\\p{Cs}\ufffe\uffff&&[^\n\t]]", "\ufffd");
  }

  static String heading(Marks.Finding finding) {
    return finding.rule()
        + " ("
        + finding.cases()
        + (finding.cases() == 1 ? " case" : " cases")
        + finding.shownUnder().map(area -> "; see " + area).orElse("")
        + ")";
  }

  /** A script that {@code inodium check} passes, with the model's answer as a comment. */
  static String example(WrongAnswer fault) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < fault.steps().size(); i++) {
      text.append(fault.steps().get(i)).append(" = ").append(fault.results().get(i)).append('\n');
    }
    text.append("# expected: ")
        .append(
            fault.results().isEmpty()
                ? "0, for reset()"
                : fault.results().get(fault.results().size() - 1))
        .append('\n');
    return text
        + "# actual:   "
        + printable(fault.actual()).replace("\n", "\n#   ")
        + "\n"
        + debugLines(fault).replaceAll("(?m)^", "# ");
  }

  private static String debugLines(WrongAnswer fault) {
    return fault.debugLines().isEmpty()
        ? ""
        : "Its standard error:\n" + printable(fault.debugLines()).indent(2);
  }

  /** What concerns the submission as a whole, in lines that each end. */
  static String remarks(Marks marks) {
    return marks.notes().stream().map(note -> note + "\n").collect(Collectors.joining())
        + startFailure(marks);
  }

  static String startFailure(Marks marks) {
    return marks
        .startFailure()
        .map(fault -> "reset() got " + printable(fault.actual()) + "\n" + debugLines(fault))
        .orElse("");
  }

  static String findings(Marks.Topic topic) {
    return topic.findings().stream()
        .map(
            finding ->
                heading(finding)
                    + "\n"
                    + finding.example().map(fault -> "\n" + example(fault).indent(4)).orElse(""))
        .collect(Collectors.joining("\n"));
  }

  static String text(Marks marks) {
    StringBuilder text = new StringBuilder(headline(marks) + " (seed " + marks.seed() + ")\n");
    text.append(remarks(marks)).append('\n');
    marks
        .topics()
        .forEach(topic -> text.append(String.format("  %-20s %s\n", topic.area(), summary(topic))));
    marks.topics().stream()
        .filter(topic -> !topic.findings().isEmpty())
        .forEach(
            topic ->
                text.append("\n== ")
                    .append(topic.area())
                    .append(" ==\n\n")
                    .append(findings(topic)));
    return text.toString();
  }
}
