package dev.inodium.grader;

import dev.inodium.shell.text.Words;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every rule that a rubric asks, read from the cases themselves. */
public final class RuleSheet {
  private static final List<String> FIELDS = List.of("ino", "nlink", "mode", "uid", "gid");

  private RuleSheet() {}

  public static String of(Syllabus syllabus) {
    StringBuilder sheet =
        new StringBuilder("The rules that Inodium " + ReportText.VERSION + " grades\n\n");
    sheet.append(Cases.resource("rules-preface.txt"));
    Map<Topic, List<Case>> cases = syllabus.cases(false);
    cases.forEach(
        (topic, own) -> {
          sheet.append(heading(topic, syllabus.rubric().of(topic))).append(rules(own.stream()));
          long hidden = own.stream().filter(test -> test.kind() == Case.Kind.HIDDEN).count();
          if (hidden > 0) {
            sheet.append("- ").append(Words.count(hidden, "hidden case")).append(".\n");
          }
        });
    // A topic that is not graded still has the rules of the basic calls, which all topics use.
    String beneath =
        rules(
            Stream.of(CourseTopic.values())
                .filter(topic -> !cases.containsKey(topic))
                .flatMap(topic -> Cases.of(new Terms(topic, false, false), 1).stream())
                .filter(test -> isBeneath(test, cases)));
    return beneath.isEmpty()
        ? sheet.toString()
        : sheet + "\n== Rules that the topics above rely on ==\n" + beneath;
  }

  private static boolean isBeneath(Case test, Map<Topic, List<Case>> graded) {
    return Features.topicsOf(Expected.steps(test.script())).isEmpty()
        || (test.topic() == CourseTopic.PERMISSIONS
            && test.needs().isEmpty()
            && graded.containsKey(CourseTopic.STICKY_AND_SET_ID));
  }

  private static String heading(Topic topic, Rubric.Setting setting) {
    String fields = FIELDS.stream().filter(topic::judges).collect(Collectors.joining(", "));
    return "\n== "
        + topic
        + ": "
        + ReportText.number(setting.weight())
        + (setting.weight() == 1 ? " mark, " : " marks, ")
        + (setting.strict() ? "linux" : "posix")
        + (fields.isEmpty() ? "" : "; also counts " + fields)
        + " ==\n";
  }

  private static String rules(Stream<Case> cases) {
    return cases
        .filter(test -> test.kind() != Case.Kind.WALK && test.kind() != Case.Kind.HIDDEN)
        .map(
            test ->
                "- "
                    + test.rule()
                    + switch (test.kind()) {
                      case CHOICE -> " (POSIX leaves this open.)\n";
                      case LINUX -> " (Linux.)\n";
                      default -> "\n";
                    })
        .distinct()
        .collect(Collectors.joining());
  }
}
