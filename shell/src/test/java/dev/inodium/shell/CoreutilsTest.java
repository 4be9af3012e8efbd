package dev.inodium.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.testing.Needs;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same lines in this shell, and in dash with the machine's own programs on a private tmpfs. */
class CoreutilsTest {
  private static final String AFTER_EACH = "\necho \"<$?>\"\n";
  private static final Pattern LS_OF_A_LOOP =
      Pattern.compile("ls: cannot access .*: Too many levels of symbolic links");
  @TempDir Path scratch;

  /** The shell follows 9.1. docs/shell.md lists what 9.7 does otherwise. */
  private boolean later;

  @BeforeEach
  void needsTheRealPrograms() {
    Needs.mountNamespaces();
    later = Needs.coreutils("9.1", "9.7").equals("9.7");
    Needs.programs("dash", "tree", "find");
  }

  @Test
  void everydayCommands() throws Exception {
    assertAgree(resource("everyday.txt").lines().toList());
  }

  @Test
  void severalUsers() throws Exception {
    Needs.root();
    Needs.program("setpriv");
    assertAgree(resource("users.txt").lines().toList());
  }

  /** -Dinodium.shell.sequences=N makes it longer. */
  @Test
  void randomSequences() throws Exception {
    List<String> forms =
        List.of(
            "mkdir @",
            "mkdir -p @",
            "mkdir @ @",
            "touch @",
            "echo text > @",
            "echo more >> @",
            "cat @ @",
            "ln @ @",
            "ln -s @ @",
            "ln -sf @ @",
            "ln -f @ @",
            "cp @ @",
            "cp -P @ @",
            "cp -r @ @",
            "cp @ @/",
            "mv @ @/",
            "rm -r @/",
            "ls -l @/",
            "mv @ @",
            "mv @ @",
            "rm @",
            "rm -r @",
            "rm -f @",
            "rmdir @",
            "chmod u+x,o-r @",
            "ls -l @",
            "ls @ @",
            "head -c 3 @",
            "tee @ < @",
            "find @",
            "stat -c '%n %F %h %s %a' @");
    List<String> names = List.of("a", "a", "b", "b", "c", "a/b", "a/c", "b/a", "a/b/c");
    for (int seed = 0; seed < Integer.getInteger("inodium.shell.sequences", 4); seed++) {
      Random random = new Random(seed);
      List<String> lines = new ArrayList<>();
      while (lines.size() < 80) {
        lines.add(
            Pattern.compile("@")
                .matcher(forms.get(random.nextInt(forms.size())))
                .replaceAll(found -> names.get(random.nextInt(names.size()))));
      }
      lines.add("ls -lR");
      assertAgree(lines);
    }
  }

  private void assertAgree(List<String> lines) throws Exception {
    String commands = String.join(AFTER_EACH, lines) + AFTER_EACH;
    List<String> theirs = answers(onHost(commands));
    List<String> ours =
        answers(
            Piped.run("mkdir /w", "mount(\"/w\")", "cd /w", commands)
                .text()
                .replaceFirst("mount.*\n", ""));
    SoftAssertions.assertSoftly(
        softly -> {
          for (int i = 0; i < lines.size(); i++) {
            if (later && LS_OF_A_LOOP.matcher(ours.get(i)).find()) {
              continue;
            }
            softly
                .assertThat(later ? inCommonWords(ours.get(i)) : ours.get(i))
                .as("line %d: %s", i + 1, lines.get(i))
                .isEqualTo(later ? inCommonWords(theirs.get(i)) : theirs.get(i));
          }
        });
  }

  /** Two messages name the source in one version and not in the other. */
  private static String inCommonWords(String answer) {
    return answer
        .replaceAll("cannot move '[^']*' to ('[^']*': Directory not empty)", "cannot overwrite $1")
        .replaceAll("( with non-directory) '[^']*'", "$1");
  }

  /**
   * One for each line, without what must differ: the present time, device numbers, and each shell's
   * own wording.
   */
  private static List<String> answers(String output) {
    return List.of(
        output
            .replaceAll("[A-Z][a-z]{2} [ \\d]\\d \\d\\d:\\d\\d", "(now)")
            .replaceAll("[A-Z][a-z]{2} [ \\d]\\d  \\d{4}(?= /dev/)", "(now)")
            .replaceAll("20[2-9]\\d-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d\\.\\d{9}", "(now)")
            .replaceAll("Device: \\d+,\\d+", "Device: (device)")
            .replaceAll("(?m)^(sh|dash|cd): .*", "(the shell complains)")
            .split("(?<=<\\d{1,3}>\n)", -1));
  }

  private String onHost(String commands) throws Exception {
    List<String> words =
        new ArrayList<>(
            List.of(
                "unshare", "--mount", "sh", "-c", resource("jail.sh"), "jail", scratch.toString()));
    if (!Needs.isRoot()) {
      words.add(1, "--map-root-user");
    }
    String output;
    try {
      Process jail = new ProcessBuilder(words).redirectErrorStream(true).start();
      try (OutputStream in = jail.getOutputStream()) {
        in.write(
            ("ls --version >/dev/null && tree --version >/dev/null && echo ready\n" + commands)
                .getBytes(UTF_8));
      }
      output = new String(jail.getInputStream().readAllBytes(), UTF_8);
      jail.waitFor();
    } catch (IOException e) {
      output = e.toString();
    }
    Needs.that(
        output.startsWith("ready\n"),
        "a jail with the programs of /usr/bin: " + output.lines().findFirst().orElse(""));
    return output.substring("ready\n".length());
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = CoreutilsTest.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
