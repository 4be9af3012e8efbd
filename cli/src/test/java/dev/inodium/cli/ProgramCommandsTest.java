package dev.inodium.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.inodium.fuse.FuseMount;
import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.testing.Needs;
import dev.inodium.vfs.Errno;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * exec, crash, sweep and mount. Each test is a shell script in a scratch folder and in mount and
 * pid namespaces of its own, in which {@code inodium} starts a JVM.
 */
class ProgramCommandsTest {
  @TempDir Path folder;

  @BeforeEach
  void needsFuse() throws IOException {
    Fuse.need();
    Files.writeString(Files.createDirectory(folder.resolve("in")).resolve("f"), "old\n");
  }

  private String run(String script) throws IOException {
    return Fuse.run(folder, script);
  }

  @Test
  void execPassesStreamsAndStatusAndCopiesInAndOut() throws IOException {
    assertThat(
            run(
                """
                echo typed | inodium exec --from in --to out --trace t.vfs -- sh -c 'cat > g; ln g h; rm f; truncate -s 1G s; cp /bin/true .; ./true; echo said; exit 3'
                echo status $?; ls in out; cat out/h; stat -c '%h %b' out/s; inodium check t.vfs
                inodium exec --to out -- true; echo status $?
                """))
        .containsSubsequence(
            "said",
            "status 3",
            "in:\nf\n",
            "out:\ng\nh\ns\ntrue\n",
            "typed",
            "1 0",
            "1 passed",
            "nothing is overwritten",
            "status 2");
  }

  @Test
  void faultsAndCapacitiesReachTheProgram() throws IOException {
    assertThat(
            run(
                """
                inodium exec --from in --capacity 64K --fault 'stat f nth 3 EIO' --fault 'close x EDQUOT' --fault 'read f ESTALE' --fault 'fsync EIO' -- sh -c '
                  stat -c %s f; stat f; cp /etc/passwd x; cat f; head -c 99999 /dev/zero > big'
                echo status $?
                """))
        .containsSubsequence(
            "4\n",
            "Input/output error",
            "quota",
            "Stale",
            "No space left",
            "never injected: EIO on fsync",
            "status 2");
  }

  @Test
  void crashCatchesSedAndPassesAScriptThatSyncs() throws IOException {
    assertThat(
            run(
                """
                inodium crash --from in --save saved --check 'grep -qx -e old -e new f' -- sed -i s/old/new/ f
                echo status $?; od -An -c saved/state-1/files/f
                promise='if grep -q saved; then grep -qx new f; else grep -qx -e old -e new f; fi'
                inodium crash --from in --jobs 2 --check "$promise" -- sh -c 'echo new > t; sync t; mv t f; sync .; echo saved'
                echo status $?
                inodium crash --from in --check "$promise" -- sh -c 'echo new > t; sync t; mv t f; echo saved; sync .'
                """))
        .containsSubsequence(
            "which writes to /sed",
            "by sed",
            "--replay '",
            "status 1",
            "\\0  \\0",
            "checked all",
            "status 0",
            "which renames /t to /f",
            "Last acknowledged: saved");
  }

  @Test
  void aPromiseCountsWhenItIsPrintedThoughTheLanguageWouldBufferIt() throws IOException {
    Needs.programs("perl");
    assertThat(
            run(
                """
                inodium crash --from in --check 'if grep -qx saved; then grep -qx new f; fi' -- perl -e 'open F, "+<f"; syswrite F, "new\\n"; print "saved\\n"; require IO::Handle; F->sync'
                inodium crash --check true -- sh -c 'printf saved; : > f'
                inodium crash --check true -- sh -c ': > f; yes'
                inodium crash --check ./mine.sh -- touch f; echo status $?
                inodium exec --from in --trace in/f -- true; cat in/f
                """))
        .containsSubsequence(
            "Last acknowledged: saved",
            "line of output was unfinished",
            "more than 100000 lines",
            "absolute path",
            "status 2",
            "never changed",
            "old");
  }

  @Test
  void sweepFindsAnIgnoredFailure() throws IOException {
    assertThat(
            run(
                """
                inodium sweep --from in --check '[ $1 != 0 ] || cmp f g' -- cp f g; echo status $?
                inodium sweep --from in --on write --check '[ $INODIUM_STATUS != 0 ] || cmp f g' -- sh -c 'cat f > g; true'; echo status $?
                """))
        .containsSubsequence(
            "failed each of",
            "status 0",
            "the command succeeded, and the check failed",
            "by cat",
            "status 1");
  }

  @Test
  void whatCannotBeJudgedIsRefusedOrNamed() throws IOException {
    Needs.programs("python3");
    assertThat(
            run(
                """
                inodium crash --check true -- touch "$PWD/real"; echo status $?
                inodium crash --from in --check 'test -e f' -- python3 -c 'import mmap; f = open("f", "r+b"); m = mmap.mmap(f.fileno(), 4); m[0] = 65; m.flush()'
                inodium crash --from in --timeout 2s --check 'test -e f || sleep 99' -- sh -c 'sleep 99 & rm f'
                """))
        .containsSubsequence(
            "changed no file",
            "status 2",
            "no proof",
            "the moment of a store",
            "had not ended after 2.0 s",
            "does not show sync(2)");
  }

  @Test
  void aSampleIsCalledNoProofOnce() throws IOException {
    assertThat(run("inodium crash --max-states 1 --check ls -- sh -c 'seq 999 > f; seq 999 > g'"))
        .containsOnlyOnce("no proof");
  }

  @Test
  void aCheckIsRunAsTypedAndLeavesNothingToTheNext() throws IOException {
    assertThat(
            run(
                """
                cat > check <<'END'
                echo "it's  $((6 * 7))" >&2
                test -e f
                END
                inodium crash --from in --check "$(cat check)" -- rm f
                inodium crash --from in --check 'test -e f && { yes & sleep 0.1; exit; }; echo alone; kill -SEGV $$' -- rm f
                inodium crash --from in --check 'if' -- rm f
                """))
        .containsSubsequence(
            "| it's  42\n", "exit status 139\n  | alone\n", "exit status 2", "end of file")
        .doesNotContain("| y", "Segmentation");
  }

  @Test
  void killingTheJvmLeavesNoMountAndNoProcess() throws IOException {
    String script =
        """
        hang="sleep 9876 & exec 3> f; : > '$PWD/begun'; sleep 9876"
        for path in "$PATH" "$PWD/without-unshare"; do for role in command check; do
          if [ $role = command ]; then set -- exec -- sh -c "$hang"; else set -- crash --check "$hang" -- sh -c ': > g'; fi
          PATH=$path inodium_in_place "$@" &
          until [ -e begun ]; do sleep 0.1; done; rm begun
          kill -KILL $!
          until [ -z "$(ls tmp | grep inodium-)" ]; do sleep 0.1; done
          echo mounts $(cat /proc/[0-9]*/mounts 2>/dev/null | grep -c fuse.inodium) sleepers $(cat /proc/[0-9]*/cmdline 2>/dev/null | tr '\\0' ' ' | grep -c 'sleep 987[6] ')
        done; done
        """;
    Path tools = Files.createDirectory(folder.resolve("without-unshare"));
    for (String tool : List.of("sh", "sleep", "grep", "rm", "rmdir", "fusermount3")) {
      Files.createSymbolicLink(tools.resolve(tool), Needs.program(tool));
    }
    assertThat(run(script).lines().filter(line -> line.startsWith("mounts")))
        .hasSize(4)
        .containsOnly("mounts 0 sleepers 0");
  }

  @Test
  void mountStaysUntilItIsEnded() throws IOException {
    assertThat(
            run(
                """
                inodium mount in; mkdir m
                inodium_in_place mount m &
                until grep -q fuse.inodium /proc/mounts; do sleep 0.1; done
                echo kept > m/f; cat m/f; kill $!; wait; echo left $(ls m) $(grep -c fuse.inodium /proc/mounts)
                PATH=/nowhere inodium exec -- true; echo status $?
                """))
        .containsSubsequence(
            "not empty", "kept", "left 0", "Install the package fuse3", "status 2");
  }

  @Test
  void aTestCanMountItsKernel() throws IOException {
    Needs.programs("sqlite3");
    assertThat(run("jvm " + FromJava.class.getName().replace("$", "\\$")))
        .containsSubsequence("tables: t", "database or disk is full", "by sh", "mounts: 0");
  }

  /** Runs in the test's namespace. */
  static final class FromJava {
    private FromJava() {}

    private static String sqlite(Path database, String sql) throws IOException {
      Process sqlite =
          new ProcessBuilder("sqlite3", database.toString(), sql).redirectErrorStream(true).start();
      return new String(sqlite.getInputStream().readAllBytes(), UTF_8);
    }

    public static void main(String[] arguments) throws IOException {
      Faults faults = new Faults();
      try (Kernel kernel = Kernel.builder().faults(faults).build();
          FuseMount mount = FuseMount.of(kernel.init())) {
        sqlite(mount.path().resolve("db"), "create table t(x)");
        kernel.init().rename("/db", "/moved");
        System.out.println("tables: " + sqlite(mount.path().resolve("moved"), ".tables"));
        faults.on("write").fail(Errno.ENOSPC);
        System.out.println(sqlite(mount.path().resolve("moved"), "insert into t values(1)"));
      }
      System.out.println(
          catchThrowable(
                  () ->
                      FuseMount.scenario()
                          .crashes(CrashModel.EXT4)
                          .explore(
                              (directory, promised) ->
                                  new ProcessBuilder(
                                          "sh", "-c", "echo x > \"$0\"/f", directory.toString())
                                      .start()
                                      .waitFor(),
                              (directory, promised) ->
                                  assertThat(
                                          !Files.exists(directory.resolve("f"))
                                              || Files.size(directory.resolve("f")) == 2)
                                      .isTrue()))
              .getMessage());
      System.out.println(
          "mounts: "
              + Files.readAllLines(Path.of("/proc/mounts")).stream()
                  .filter(line -> line.contains("fuse.inodium"))
                  .count());
    }
  }
}
