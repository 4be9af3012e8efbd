package dev.inodium.grader.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.inodium.conformance.Backend;
import dev.inodium.generator.Topic;
import dev.inodium.generator.script.ScriptGenerator;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import dev.inodium.vfs.notation.Step;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFormTest {
  /** What the generator makes seldom or never. */
  private static final String RARE =
      """
      boot({layout=1, flags=MS_NOEXEC})
      fstat(0)
      dump()
      open("/dev/tty", O_RDWR|O_APPEND)
      ttyin("\\xff\\"\\\\\\n")
      read(3, 9)
      write(3, "\\x00\\xe9")
      ttyout()
      getrlimit(RLIMIT_FSIZE)
      utimensat(AT_FDCWD, "/", [{sec=-8, nsec=9}, {sec=1, nsec=-1}], 0)
      utimensat(AT_FDCWD, "/", [{sec=-8, nsec=9}, {sec=1, nsec=1000000000}], 0)
      utimensat(AT_FDCWD, "/", [{sec=-8, nsec=9}, UTIME_NOW], 0)
      times("/")
      symlink("\\xe9", "/l")
      readlinkat(AT_FDCWD, "/l")
      creat("/f", 0644)
      fsetxattr(4, "user.a", "", 0)
      fremovexattr(4, "user.a")
      setuid(7)
      """;

  @Test
  void everyCallAndItsResultSurviveBothWays() throws ScriptException {
    List<Step> rare =
        Script.parse("rare", RARE).statements().stream().map(Script.Statement::step).toList();
    ScriptGenerator generator =
        new ScriptGenerator(EnumSet.allOf(Topic.class), true, Protections.DEFAULT);
    Set<String> calls = Call.usages().keySet();
    Set<String> succeeded = new HashSet<>();
    Map<String, Set<String>> shapes = new TreeMap<>();
    for (int seed = 0; seed < 50 || (seed < 1000 && !succeeded.containsAll(calls)); seed++) {
      try (Server text = new Server(Backend.emulator(), false);
          Server json = new Server(Backend.emulator(), true)) {
        for (Step step : seed == 0 ? rare : generator.generate(seed)) {
          String call = step.call().name();
          String request = JsonCalls.of(step);
          assertThat(
                  ((Script.Statement) Script.parseLine("json", 1, JsonCalls.toNotation(request)))
                      .step())
              .hasToString(step.toString());
          Answer answer = Answer.ofJson(json.answer(request).orElseThrow()).orElseThrow();
          assertThat(answer.toText(call)).as(request).isEqualTo(text.answer(step.toString()));
          collectShapes(call, JsonCalls.parseObject(request).get("args"), shapes);
          if (answer instanceof Answer.Value value) {
            succeeded.add(call);
            collectShapes(call + "=", value.value(), shapes);
          }
        }
      }
    }
    assertThat(succeeded).containsAll(calls);
    assertThat(shapes).allSatisfy((place, seen) -> assertThat(seen).as(place).hasSize(1));
  }

  /** A constant may stand for a number, so the two count as one shape. */
  private static void collectShapes(
      String place, JsonElement value, Map<String, Set<String>> shapes) {
    if (!place.equals("resume=")) {
      shapes.computeIfAbsent(place, key -> new TreeSet<>()).add(value.getClass().getSimpleName());
    }
    if (value instanceof JsonObject fields) {
      fields.asMap().forEach((name, field) -> collectShapes(place + "." + name, field, shapes));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          fstat(0)                             ; "rdev":{"major":1,"minor":3}
          fcntl(0, F_GETFL)                    ; {"result":["O_RDWR"]}
          statvfs("/")                         ; "flags":["MS_NODEV"]
          access("/", R_OK)                    ; "mode":["R_OK"]
          mount("/", {flags=MS_NOEXEC})        ; "options":{"flags":["MS_NOEXEC"]}
          mknod("/p", S_IFIFO|0644, 0, 0)      ; {"path":"/p","mode":4516,"major":0,"minor":0}
          futimens(0, NULL)                    ; "times":["UTIME_NOW","UTIME_NOW"]
          futimens(0, [{sec=5}, {nsec=8}])     ; "times":["5.000000000","0.000000008"]
          """)
  void theShapesAreThoseOfTheManual(String call, String part) throws ScriptException {
    String request = JsonCalls.of(((Script.Statement) Script.parseLine("call", 1, call)).step());
    assertThat(request + serve(request)).contains(part);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          {"call":"futimens","args":{"fd":0,"times":["5.5","UTIME_NOW"]}} ; times is a list of two strings
          {"call":"pipe2","args":{"flags":["O_NONBLOK"]}}                 ; unknown flag O_NONBLOK
          {"call":"umask","args":{"mask":"022"}}                          ; for mask, expected a whole number
          {"call":"stat","args":{"path":7}}                               ; path is a string
          {"call":"open","args":{"path":"/f","flags":[],"mdoe":0}}        ; open has no argument mdoe
          {"call":"fcntl","args":{"fd":0,"command":"F_RDLCK_"}}           ; unknown constant F_RDLCK_
          {"call":"close"}                                                ; the argument fd is missing
          {"call":"#"}                                                    ; a request has the name of a call
          {"call":"close","args":[0]}                                     ; a request has the name of a call
          {"call":"fork","pdi":2}                                         ; a request has no member pdi
          {"call":"fork","pid":"2"}                                       ; pid is a number
          """)
  void aMistakeIsDescribedAsItWasWritten(String request, String message) {
    assertThat(serve(request)).startsWith("{\"trouble\":\"" + message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"size\":\"5\"}", "{\"mode\":\"420\"}", "true", "null", "\"\\u20ac\""})
  void aResultOfAWrongShapeDoesNotPassForNotation(String result) {
    assertThat(Answer.ofJson("{\"result\":" + result + "}").orElseThrow().toText("stat")).isEmpty();
  }

  private static String serve(String request) {
    try (Server server = new Server(Backend.emulator(), true)) {
      return server.answer(request).orElseThrow();
    }
  }
}
