package dev.inodium.grader;

import dev.inodium.shell.text.Words;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The words that every format of report shares, and the plain-text one. */
public final class ReportText {
  static final String VERSION = Cases.resource("version").strip();

  private static final int LONGEST_OUTPUT = 2000;
  private static final Pattern LONG_STRING = Pattern.compile("\"([a-z/]{40,}+)\"");

  private ReportText() {}

  static String number(double value) {
    return BigDecimal.valueOf(Marks.rounded(value)).stripTrailingZeros().toPlainString();
  }

  static String headline(Marks marks) {
    return printable(marks.name()) + ": " + number(marks.score()) + " of " + number(marks.total());
  }

  /** What marks depend on, besides the model and the rubric. */
  static String conditions(Marks marks) {
    return "seed " + marks.seed() + ", Inodium " + VERSION;
  }

  static String summary(Marks.OfTopic topic) {
    return number(topic.score()) + " of " + number(topic.worth()) + ", " + cases(topic.count());
  }

  static String cases(Marks.Count count) {
    String passed = count.passed() + " of " + count.cases() + " cases";
    if (count.spoilt() == 0) {
      return passed;
    }
    String others =
        count.spoiltBy().stream().map(Topic::toString).collect(Collectors.joining(", "));
    return passed
        + "; "
        + count.spoilt()
        + (count.excused() ? " more not judged" : " cannot be judged, and so fail")
        + " (see "
        + others
        + ")";
  }

  /** Without the characters that could steer a terminal or break XML. Joiners are spelling. */
  public static String printable(String text) {
    String shown =
        text.length() > LONGEST_OUTPUT ? text.substring(0, LONGEST_OUTPUT) + "..." : text;
    return shown.replaceAll("[\\p{Cc}\\p{Cf}\\p{Cs}\ufffe\uffff&&[^\n\t\u200c\u200d]]", "\ufffd");
  }

  static String heading(Marks.Finding finding) {
    return finding.rule() + " (" + Words.count(finding.cases(), "case") + ")";
  }

  /** A script that {@code inodium check} passes, with the model's answer as a comment. */
  static String example(WrongAnswer fault) {
    StringBuilder text = new StringBuilder();
    for (Expected line : fault.script()) {
      text.append(folded(line.step() + " = " + line.text())).append('\n');
    }
    return text
        + "# expected: "
        + folded(fault.wanted())
        + "\n# actual:   "
        + printable(folded(fault.actual())).replace("\n", "\n#   ")
        + "\n"
        + debugLines(fault).replaceAll("(?m)^", "# ");
  }

  /** With a long string of one character in the notation's short form. */
  private static String folded(String line) {
    return LONG_STRING
        .matcher(line)
        .replaceAll(
            string ->
                string.group(1).chars().distinct().count() == 1
                    ? "\"" + string.group(1).charAt(0) + "\"*" + string.group(1).length()
                    : string.group());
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

  static String findings(Marks.OfTopic topic) {
    return topic.findings().stream()
        .map(
            finding ->
                heading(finding)
                    + "\n"
                    + finding.example().map(fault -> "\n" + example(fault).indent(4)).orElse(""))
        .collect(Collectors.joining("\n"));
  }

  static String text(Marks marks) {
    StringBuilder text = new StringBuilder(headline(marks) + " (" + conditions(marks) + ")\n");
    text.append(remarks(marks)).append('\n');
    marks
        .topics()
        .forEach(
            topic -> text.append(String.format("  %-20s %s\n", topic.topic(), summary(topic))));
    marks.topics().stream()
        .filter(topic -> !topic.findings().isEmpty())
        .forEach(
            topic ->
                text.append("\n== ")
                    .append(topic.topic())
                    .append(" ==\n\n")
                    .append(findings(topic)));
    return text.toString();
  }
}
