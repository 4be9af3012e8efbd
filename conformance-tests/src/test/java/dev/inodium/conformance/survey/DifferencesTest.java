package dev.inodium.conformance.survey;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.HostBackend;
import dev.inodium.conformance.HostFileSystem;
import dev.inodium.conformance.Hosts;
import dev.inodium.conformance.ScriptRunner;
import dev.inodium.testing.Needs;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import dev.inodium.vfs.notation.Step;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the table of docs/file-systems.md to the real file systems, in both directions. */
@Timeout(120)
class DifferencesTest {
  private static Script scriptOf(Difference difference) throws IOException, ScriptException {
    return Script.parse(
        difference.toString(),
        Files.readString(Path.of("../docs/differences/" + difference + ".vfs")));
  }

  private static List<Step> steps(Script script) {
    return script.statements().stream().map(Script.Statement::step).toList();
  }

  @Test
  void eachHasARowAndAScriptWithTheEmulatorsResults() throws Exception {
    List<String> rows = new ArrayList<>();
    for (Difference difference : Difference.values()) {
      String marks =
          Stream.of(HostFileSystem.values())
              .skip(1)
              .map(type -> difference.fileSystems().contains(type) ? " x |" : " |")
              .collect(Collectors.joining());
      rows.add(
          "| ["
              + difference
              + "](differences/"
              + difference
              + ".vfs) |"
              + marks
              + " "
              + difference.rule()
              + " |");
      assertThat(scriptOf(difference).statements())
          .allMatch(statement -> statement.expected().isPresent());
      assertThat(ScriptRunner.check(Backend.emulator(), scriptOf(difference))).isEmpty();
    }
    assertThat(Files.readAllLines(Path.of("../docs/file-systems.md")))
        .filteredOn(line -> line.contains("](differences/"))
        .isEqualTo(rows);
  }

  @ParameterizedTest
  @EnumSource(HostFileSystem.class)
  void eachScriptShowsItsDifferenceWhereTheTableSaysAndNothingUnexplained(HostFileSystem type)
      throws Throwable {
    Needs.root();
    Hosts.orSkip(
        () -> {
          try (HostBackend host = HostBackend.start(type)) {
            Comparison comparison = new Comparison(host.requireCurrentKernel(), type);
            List<String> wrong = new ArrayList<>();
            for (Difference difference : Difference.values()) {
              Set<Cause> causes =
                  comparison.run(steps(scriptOf(difference)), (step, result) -> {}).keySet();
              if (causes.contains(Cause.known(difference))
                      != difference.fileSystems().contains(type)
                  || causes.stream().anyMatch(cause -> cause.difference().isEmpty())) {
                wrong.add(difference + " gives " + causes);
              }
            }
            assertThat(wrong).isEmpty();
          }
        });
  }

  /** The emulator with one wrong result stands in for a file system with an unknown difference. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          fstat     ; size  ; the field size of a file of type reg
          fstat     ; mode  ; the field mode of a file of type reg
          fstat     ; nlink ; the field nlink of a file of type reg
          fstat     ; ino   ; the field ino of a file of type reg
          ftimes    ; mtime ; the field mtime of a file of type reg
          write     ; error ; write gives ENOSPC where the emulator gives a result
          lseek     ; error ; lseek gives ENOSPC where the emulator gives a result
          getdents  ; error ; getdents gives ENOSPC where the emulator gives a result
          """)
  void noKnownDifferenceCoversAnotherFault(String call, String fault, String cause)
      throws ScriptException {
    List<Step> steps =
        steps(
            Script.parse(
                "",
                """
                creat("/f", 0644)
                dump()
                write(3, "x")
                lseek(3, 0, SEEK_DATA)
                tick()
                fstat(3)
                ftimes(3)
                open("/", O_RDONLY)
                getdents(4, 99)
                """));

    Interceptor wrong =
        (process, made) ->
            made.name().equals(call) ? spoil(made.invoke(process), fault) : made.invoke(process);
    for (HostFileSystem type : HostFileSystem.values()) {
      Survey survey =
          new Survey(new Comparison(config -> wrong.around(Backend.emulator().boot(config)), type));
      survey.add(steps, (step, result) -> {});
      survey.add(steps, (step, result) -> {});
      assertThat(survey.groups())
          .singleElement()
          .satisfies(
              group -> {
                assertThat(group.cause()).isEqualTo(Cause.unknown(cause));
                assertThat(group.scripts()).isEqualTo(2);
                assertThat(survey.shrink(group).steps()).hasSizeBetween(1, 4);
              });
    }
  }

  private static Result spoil(Result result, String fault) {
    if (!(result instanceof Result.Success success && success.value() instanceof Stat s)) {
      return new Result.Failure(Errno.ENOSPC, "");
    }
    return new Result.Success(
        new Stat(
            s.dev(),
            s.ino() + (fault.equals("ino") ? 99 : 0),
            s.type(),
            fault.equals("mode") ? Mode.of(01) : s.mode(),
            fault.equals("nlink") ? 5 : s.nlink(),
            s.uid(),
            s.gid(),
            s.rdev(),
            s.size() + (fault.equals("size") ? 1 : 0),
            s.blksize(),
            s.blocks(),
            s.atime(),
            fault.equals("mtime") ? new Timespec(1L << 33, 0) : s.mtime(),
            s.ctime(),
            s.btime()));
  }
}
