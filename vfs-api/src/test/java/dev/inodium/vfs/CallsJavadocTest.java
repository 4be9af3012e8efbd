package dev.inodium.vfs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The Javadoc of the calls is complete, and names the same errors as docs/calls.md. */
class CallsJavadocTest {
  /** A row of a table, or a numbered list: the calls that it is about, and their errors. */
  private record Entry(List<String> calls, String errors) {}

  private record Documented(String result, String name, String parameters, String comment) {
    /** As the page spells it: fcntlOfdSetLkW is F_OFD_SETLKW. */
    boolean is(String call) {
      return squeezed(name.replaceFirst("^fcntl", "f")).equals(squeezed(call));
    }

    Set<String> errors() {
      return errnosIn(comment.substring(Math.max(0, comment.indexOf("@throws"))));
    }
  }

  private static final List<Documented> METHODS = new ArrayList<>();
  private static final List<Entry> ENTRIES = new ArrayList<>();
  private static final Map<String, String> STEPS = new HashMap<>();

  @BeforeAll
  static void read() throws IOException {
    for (Class<?> calls : UnixProcess.class.getInterfaces()) {
      Path source = Path.of("src/main/java", calls.getName().replace('.', '/') + ".java");
      find(
              "(?s)/\\*\\*((?:[^*]|\\*(?!/))*+)\\*/\\s+default (\\S+) (\\w+)\\((.*?)\\)",
              Files.readString(source))
          .map(m -> new Documented(m.group(2), m.group(3), m.group(4), m.group(1)))
          .forEach(METHODS::add);
    }
    String page = Files.readString(Path.of("../docs/calls.md")).split("## Known", 2)[0];
    find("(?m)^\\| \\*\\*(.+?)\\*\\*.*?\\|(.*)", page)
        .forEach(m -> STEPS.put(m.group(1), m.group(2)));
    Stream.concat(find("(?m)^\\| (`.*?)\\|(.*)", page), find("(?ms)^(`[^\n]*):\n\n(.*?)\n\n", page))
        .forEach(m -> ENTRIES.add(new Entry(groups("`(\\w+)`", m.group(1)), m.group(2))));
  }

  @Test
  void everyMethodDescribesItsParametersResultAndErrors() {
    List<Method> declared =
        Stream.of(UnixProcess.class.getInterfaces())
            .flatMap(calls -> Stream.of(calls.getDeclaredMethods()))
            .filter(Method::isDefault)
            .toList();
    assertThat(METHODS).hasSameSizeAs(declared);
    assertThat(METHODS)
        .allSatisfy(
            method -> {
              assertThat(groups("@param (\\w+)", method.comment()))
                  .isEqualTo(groups("(\\w+)(?:,|$)", method.parameters()));
              assertThat(method.comment().contains("@return"))
                  .isEqualTo(!method.result().equals("void"));
              assertThat(method.comment().contains("@throws ErrnoException"))
                  .isEqualTo(!method.name().equals("exists"));
            });
  }

  /** Calls that share an entry have its errors between them: only fstatat has bad flags. */
  @Test
  void theErrorsAreThoseOfThePage() {
    assertThat(ENTRIES)
        .allSatisfy(
            entry -> {
              Set<String> documented = new TreeSet<>();
              boolean hasDirfd = false;
              for (String call : entry.calls()) {
                List<Documented> forms = METHODS.stream().filter(m -> m.is(call)).toList();
                assertThat(forms.stream().map(Documented::errors).distinct()).as(call).hasSize(1);
                documented.addAll(forms.get(0).errors());
                hasDirfd |= forms.get(0).parameters().matches("(?is).*dirfd.*");
              }
              assertThat(documented).isEqualTo(errnosIn(expand(entry.errors(), hasDirfd)));
            });
  }

  @Test
  void everySystemCallIsOnThePage() {
    assertThat(METHODS)
        .filteredOn(
            method -> ENTRIES.stream().flatMap(e -> e.calls().stream()).noneMatch(method::is))
        .extracting(Documented::name)
        .containsOnly("exists", "statIfExists", "resume");
  }

  /** Adds the text of each step in bold, and of each call that the text refers to. */
  private static String expand(String errors, boolean hasDirfd) {
    StringBuilder all = new StringBuilder(errors);
    for (String step : groups("\\*\\*(.+?)\\*\\*", errors)) {
      assertThat(STEPS).containsKey(step);
      String text = STEPS.get(step);
      all.append(
          expand(step.equals("parent") && !hasDirfd ? text.replace("EBADF", "") : text, hasDirfd));
    }
    for (String call : groups("`(\\w+)`", errors)) {
      ENTRIES.stream()
          .filter(entry -> entry.calls().contains(call))
          .forEach(entry -> all.append(expand(entry.errors(), hasDirfd)));
    }
    return all + " ";
  }

  /** Without ESRCH, which every call can give. */
  private static Set<String> errnosIn(String text) {
    Set<String> errnos = new TreeSet<>(groups("\\b(E[A-Z0-9]{2,})\\b", text));
    errnos.remove("ESRCH");
    return errnos;
  }

  private static String squeezed(String name) {
    return name.replace("_", "").toLowerCase(Locale.ROOT);
  }

  private static List<String> groups(String pattern, String text) {
    return find(pattern, text).map(match -> match.group(1)).toList();
  }

  private static Stream<MatchResult> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results();
  }
}
