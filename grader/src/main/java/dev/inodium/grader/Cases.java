package dev.inodium.grader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.inodium.conformance.Backend;
import dev.inodium.generator.session.Session;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import dev.inodium.vfs.notation.Step;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes cases from the templates of a topic. A template is a rule, calls that set the scene, {@code
 * --}, and the calls that test it; in the one called {@code walk} those are drawn at random. A rule
 * that cannot do without another topic is followed by a line such as {@code needs: paths}.
 *
 * <p>For a whole case, $A $B $C are names, $X $Y data, $N a small number and $U a user. At each
 * use, $P is a path, $F an open descriptor, $M a mode, and {@code <a;b>} either.
 */
final class Cases {
  private static final int WALKS = 5;
  private static final int WALK_LENGTH = 25;
  private static final Map<String, String> FIXED =
      Map.of(
          "A",
          "a",
          "B",
          "b",
          "C",
          "c",
          "X",
          "\"hello world\"",
          "Y",
          "\"goodbye\"",
          "N",
          "3",
          "U",
          "1000");
  private static final Pattern CHOICE = Pattern.compile("<([^<>]*)>");
  private static final Pattern VARIABLE = Pattern.compile("\\$([A-Z])");

  private final CourseTopic area;
  private final Random random;

  private Cases(CourseTopic area, Random random) {
    this.area = area;
    this.random = random;
  }

  /** Each rule once as written and once with values from the seed, then the walks. */
  static List<Case> of(CourseTopic area, long seed) {
    Cases seeded =
        new Cases(area, new Random(new Random(seed).nextLong() + area.toString().hashCode()));
    Cases fixed = new Cases(area, new Random(0));
    List<Case> cases = new ArrayList<>();
    for (List<String> template :
        Pattern.compile("\n\n")
            .splitAsStream(resource(area + ".txt"))
            .map(text -> text.lines().toList())
            .toList()) {
      Optional<CourseTopic> needs =
          Stream.of(CourseTopic.values())
              .filter(other -> template.get(1).equals("needs: " + other))
              .findFirst();
      int divider = template.indexOf("--");
      List<String> setUp = template.subList(needs.isPresent() ? 2 : 1, divider);
      List<String> body = template.subList(divider + 1, template.size());
      if (template.get(0).equals("walk:")) {
        IntStream.range(0, WALKS)
            .forEach(
                i ->
                    cases.add(
                        seeded.make(
                            "",
                            needs,
                            setUp,
                            IntStream.range(0, WALK_LENGTH)
                                .mapToObj(k -> seeded.pick(body))
                                .toList(),
                            seeded.values())));
      } else {
        String rule = template.get(0).substring("rule: ".length());
        cases.add(fixed.make(rule, needs, setUp, body, FIXED));
        cases.add(seeded.make(rule, needs, setUp, body, seeded.values()));
      }
    }
    return cases;
  }

  static String resource(String name) {
    try (InputStream in = requireNonNull(Cases.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A digit in each name keeps clear of the directories that some providers start with. */
  private Map<String, String> values() {
    return Map.of(
        "A",
        word(1, 4) + "1",
        "B",
        word(1, 4) + "2",
        "C",
        word(1, 4) + "3",
        "X",
        '"' + word(6, 14) + '"',
        "Y",
        '"' + word(2, 9) + '"',
        "N",
        "" + (1 + random.nextInt(5)),
        "U",
        "" + (500 + random.nextInt(2000)));
  }

  private String word(int shortest, int longest) {
    return IntStream.range(0, shortest + random.nextInt(longest - shortest + 1))
        .mapToObj(i -> Character.toString('a' + random.nextInt(26)))
        .collect(Collectors.joining());
  }

  /** Runs the steps as it goes, to know which descriptors are open. */
  private Case make(
      String rule,
      Optional<CourseTopic> needs,
      List<String> setUp,
      List<String> body,
      Map<String, String> values) {
    List<Step> steps = new ArrayList<>();
    try (Session guide = new Session(Backend.emulator().boot(SystemConfig.SCRIPT))) {
      for (String template : Stream.concat(setUp.stream(), body.stream()).toList()) {
        String chosen =
            CHOICE
                .matcher(template)
                .replaceAll(
                    options ->
                        Matcher.quoteReplacement(pick(List.of(options.group(1).split(";", -1)))));
        String line =
            VARIABLE
                .matcher(chosen)
                .replaceAll(variable -> value(variable.group(1), values, guide.system().init()));
        Step step = ((Script.Statement) Script.parseLine(area.toString(), 1, line)).step();
        guide.perform(step);
        steps.add(step);
      }
    } catch (ScriptException e) {
      throw new IllegalStateException("a template is wrong", e);
    }
    return new Case(area, rule, needs, setUp.size(), steps);
  }

  private String value(String variable, Map<String, String> values, UnixProcess process) {
    return switch (variable) {
      case "P" ->
          '"'
              + VARIABLE
                  .matcher(
                      pick(
                          List.of(
                              "/$A", "/$B", "/$B", "/$C", "/$C", "/$A/$B", "/$A/$B", "/$A/$C",
                              "/$B/$C", "/$C/$B")))
                  .replaceAll(name -> values.get(name.group(1)))
              + '"';
      case "M" ->
          pick(List.of("0777", "0755", "0700", "0666", "0644", "0640", "0604", "0555", "0070"));
      case "F" -> {
        List<Integer> open =
            IntStream.range(3, 32)
                .filter(fd -> Call.of("F_GETFD", fd).invoke(process) instanceof Result.Success)
                .boxed()
                .toList();
        yield open.isEmpty() || random.nextInt(25) == 0 ? "99" : pick(open).toString();
      }
      default -> requireNonNull(values.get(variable), variable);
    };
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
