package dev.inodium.grader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.inodium.vfs.Result;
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
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes cases from the templates of a topic. A template is a line such as {@code rule: A sentence.}
 * that begins with a {@link Case.Kind}, calls that set the scene, {@code --}, and the calls that
 * test the rule; in a walk those are drawn at random.
 *
 * <p>For a whole case, $A $B $C are names, $X $Y data, $N a small number and $U a user. At each
 * use, $P is a path, $F an open descriptor, $M a mode, $L too long a name, and {@code <a;b>}
 * either.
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

  private final Terms terms;
  private final Random random;

  private Cases(Terms terms, Random random) {
    this.terms = terms;
    this.random = random;
  }

  /** Each rule once as written and once with values from the seed, then the walks. */
  static List<Case> of(Terms terms, long seed) {
    List<Case> cases = new ArrayList<>();
    for (String text : resource(terms.topic() + ".txt").split("\n\n", -1)) {
      List<String> template = text.lines().toList();
      String[] heading = template.get(0).split(": ?", 2);
      Case.Kind kind = Case.Kind.valueOf(heading[0].toUpperCase(Locale.ROOT));
      int divider = template.indexOf("--");
      List<String> setUp = template.subList(1, divider);
      List<String> body = template.subList(divider + 1, template.size());
      // A template's cases do not depend on which others are asked.
      Cases seeded = new Cases(terms, new Random(new Random(seed).nextLong() + text.hashCode()));
      if (kind == Case.Kind.WALK) {
        for (int i = 0; i < WALKS; i++) {
          List<String> drawn = Stream.generate(() -> seeded.pick(body)).limit(WALK_LENGTH).toList();
          cases.add(seeded.make(kind, "", setUp, drawn, seeded.values()));
        }
      } else if (kind != Case.Kind.LINUX || terms.strict()) {
        cases.add(new Cases(terms, new Random(0)).make(kind, heading[1], setUp, body, FIXED));
        cases.add(seeded.make(kind, heading[1], setUp, body, seeded.values()));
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
      Case.Kind kind,
      String rule,
      List<String> setUp,
      List<String> body,
      Map<String, String> values) {
    List<Expected> script = new ArrayList<>();
    try (Oracle oracle = new Oracle()) {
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
                .replaceAll(variable -> value(variable.group(1), values, oracle.process(1)));
        Step step = ((Script.Statement) Script.parseLine(terms.topic().toString(), 1, line)).step();
        if (terms.mayAsk(oracle, step)) {
          script.add(oracle.make(step));
        }
      }
    } catch (ScriptException e) {
      throw new IllegalStateException("a template is wrong", e);
    }
    return new Case(terms.topic(), kind, rule, setUp.size(), 1, script);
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
      case "L" -> "n".repeat(256);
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
