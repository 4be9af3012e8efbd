package dev.inodium.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.HostBackend;
import dev.inodium.conformance.HostUnavailableException;
import dev.inodium.conformance.ScriptRunner;
import dev.inodium.conformance.example.Examples;
import dev.inodium.testing.Needs;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class ExampleCommandTest {
  /** These come from a full heap or another thread, and so from no script. */
  private static final Set<String> NEVER = Set.of("ENOMEM", "ENFILE", "ENOLCK", "EINTR", "ESRCH");

  /** Only another thread can meet a descriptor that a waiting open has taken. */
  private static final Set<String> NEED_THREADS = Set.of("dup2 EBUSY", "dup3 EBUSY");

  /** A path of 4096 bytes takes 16 directories, and 64 KiB of names 257 attributes. */
  private static final Set<String> LONG =
      Set.of("getcwd ENAMETOOLONG", "listxattr E2BIG", "flistxattr E2BIG");

  /** Each call with its errors, from the Javadoc, which CallsJavadocTest holds to calls.md. */
  private static Map<String, Set<String>> documented() throws IOException {
    Map<String, Set<String>> errors = new TreeMap<>();
    for (Class<?> calls : UnixProcess.class.getInterfaces()) {
      String source =
          Files.readString(
              Path.of("../vfs-api/src/main/java", calls.getName().replace('.', '/') + ".java"));
      for (MatchResult method :
          Pattern.compile("(?s)@throws ErrnoException(.*?)\\*/\\s+default \\S+ (\\w+)\\(")
              .matcher(source)
              .results()
              .toList()) {
        Call.usages().keySet().stream()
            .filter(
                call ->
                    call.replace("_", "")
                            .equalsIgnoreCase(method.group(2).replaceFirst("^fcntl", "f"))
                        && !call.equals("resume"))
            .forEach(
                call ->
                    errors.put(
                        call,
                        Pattern.compile("\\bE[A-Z0-9]{2,}\\b")
                            .matcher(method.group(1))
                            .results()
                            .map(MatchResult::group)
                            .filter(
                                errno ->
                                    !NEVER.contains(errno)
                                        && !NEED_THREADS.contains(call + " " + errno))
                            .collect(Collectors.toSet())));
      }
    }
    return errors;
  }

  private static final Map<String, Script> ANSWERS = new TreeMap<>();

  /**
   * Through the command's own class, since a fresh parser of options for each would take seconds.
   */
  @BeforeAll
  static void askForEveryPair() throws Exception {
    StringWriter out = new StringWriter();
    PrintWriter writer = new PrintWriter(out);
    CommandLine command =
        new CommandLine(
            new ExampleCommand(new Streams(InputStream.nullInputStream(), writer, writer, false)));
    command.setExecutionExceptionHandler((failure, where, parsed) -> Main.CANNOT_RUN);
    for (Map.Entry<String, Set<String>> call : documented().entrySet()) {
      for (String errno : call.getValue()) {
        out.getBuffer().setLength(0);
        command.execute(call.getKey(), errno);
        ANSWERS.put(
            call.getKey() + " " + errno, Script.parse(call.getKey() + " " + errno, out.toString()));
      }
    }
  }

  @Test
  void everyDocumentedErrorHasAnExampleOfAtMostSevenCalls() throws ScriptException {
    assertThat(ANSWERS).hasSizeGreaterThan(500);
    assertThat(ANSWERS.values())
        .filteredOn(script -> script.statements().isEmpty())
        .extracting(Script::name)
        .isEmpty();
    for (Script script : ANSWERS.values()) {
      Script.Statement last = script.statements().get(script.statements().size() - 1);
      assertThat(last.step().call().name() + last.expected().orElseThrow().replace("-1", ""))
          .isEqualTo(script.name());
      assertThat(script.lines().get(last.number() - 2))
          .as("the rule of " + script.name())
          .isInstanceOfSatisfying(
              Script.Remark.class, rule -> assertThat(rule.text()).matches("# .+: .{10,}"));
      assertThat(ScriptRunner.check(Backend.emulator(), script)).as(script.name()).isEmpty();
    }
    assertThat(ANSWERS.values())
        .filteredOn(script -> script.statements().size() > 7)
        .extracting(Script::name)
        .containsExactlyInAnyOrderElementsOf(LONG);
  }

  @Test
  void noExampleHasAnErrorThatIsNotDocumented() throws IOException {
    Examples examples = Examples.load();
    List<String> undocumented = new ArrayList<>();
    documented()
        .forEach(
            (call, errors) ->
                examples.errorsOf(call).stream()
                    .filter(errno -> !errors.contains(errno.name()))
                    .forEach(errno -> undocumented.add(call + " " + errno)));
    assertThat(undocumented).isEmpty();
  }

  @Test
  void theHostConfirmsEachThatItCanRun() throws ScriptException {
    Needs.root();
    Needs.linux("6.18");
    List<String> passedOver = new ArrayList<>();
    try (HostBackend host = HostBackend.start()) {
      for (Script script : ANSWERS.values()) {
        if (Examples.runsOnHost(
            script.statements().stream().map(Script.Statement::step).toList())) {
          assertThat(ScriptRunner.check(host, script)).as(script.name()).isEmpty();
        } else {
          passedOver.add(script.name());
        }
      }
    } catch (HostUnavailableException e) {
      throw Needs.unmet(e.getMessage());
    }
    assertThat(passedOver)
        .as("those that need a limit on links, or mandatory locks")
        .allMatch(
            pair ->
                pair.matches(
                    ".* EMLINK|(p?read|p?write|f?truncate|open|openat|creat) (EAGAIN|EDEADLK)"));
  }

  @Test
  void allIsAFileThatCheckRunAndExplainTake() {
    String all = Invocation.of("", "example", "rename", "EBUSY", "--all").out();
    assertThat(all.lines().filter(line -> line.startsWith("# Device")))
        .hasSize(3)
        .doesNotHaveDuplicates();
    assertThat(Invocation.of(all, "check", "-"))
        .isEqualTo(new Invocation(0, "3 passed, 0 failed\n", ""));
    assertThat(Invocation.of(all.replaceAll(" = .*", ""), "run", "-").out()).isEqualTo(all);
    assertThat(Invocation.of(all, "explain", "-").out())
        .contains("a file system is mounted on", "the path is the root directory");
    assertThat(Invocation.of(all, "crash", "-").err()).contains("holds 3 scripts");
    assertThat(Invocation.of(all.replaceFirst("(?s)EBUSY\n$", "EPERM\n"), "check", "-").out())
        .startsWith("<stdin>:" + all.lines().count() + ":")
        .endsWith("2 passed, 1 failed\n");
  }

  @Test
  void everyCallHasAnExampleThatSucceeds() {
    Examples examples = Examples.load();
    String all =
        Call.usages().keySet().stream()
            .map(call -> Examples.heading(call) + "\n" + examples.succeeding(call))
            .collect(Collectors.joining());
    assertThat(Invocation.of(all, "check", "-").out())
        .isEqualTo(Call.usages().size() + " passed, 0 failed\n");
    assertThat(Invocation.of("", "example", "dup").out())
        .isEqualTo("# In a script, dup can give EBADF, EMFILE.\ndup(0) = 3\n");
  }

  @Test
  void aQuestionWithoutAnAnswerGetsTheChoices() {
    assertThat(Invocation.of("", "example", "dup", "enoent"))
        .isEqualTo(
            new Invocation(
                2,
                "",
                "inodium: no script makes dup give ENOENT. In a script, dup can give EBADF,"
                    + " EMFILE.\n"));
    assertThat(Invocation.of("", "example", "dup", "EWHAT").err())
        .contains("there is no error 'EWHAT'", "EBADF, EMFILE");
    assertThat(Invocation.of("", "example", "renam").err()).contains("there is no call 'renam'");
    assertThat(Invocation.of("", "example", "fcntl", "EDEADLOCK").out())
        .contains("F_SETLKW", "= -1 EDEADLK");
  }

  @Test
  void theManualShowsWhatTheCommandPrints() throws IOException {
    assertThat(Files.readString(Path.of("../docs/scripts.md")))
        .contains(Invocation.of("", "example", "rename", "EBUSY", "--all").out());
  }
}
