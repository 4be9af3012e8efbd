package dev.inodium.shell.explain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.shell.explain.Diagram.Mark;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExplanationTest {
  private static Frame last(String script) throws ScriptException {
    List<Frame> frames = Explanation.of(Script.parse("test", script));
    return frames.get(frames.size() - 1);
  }

  private static List<String> rows(Frame frame, Mark mark) {
    return frame.diagram().columns().stream()
        .flatMap(column -> column.boxes().stream())
        .flatMap(box -> box.rows().stream())
        .filter(row -> row.mark() == mark)
        .map(row -> row.text().strip())
        .toList();
  }

  @Test
  void unlinkRemovesANameAndLeavesTheOpenInode() throws ScriptException {
    Frame frame = last("creat(\"/f\", 0644)\nunlink(\"/f\")");
    assertThat(rows(frame, Mark.REMOVED)).containsExactly("f");
    assertThat(rows(frame, Mark.CHANGED)).containsExactly("links 0");
    assertThat(rows(frame, Mark.ADDED)).isEmpty();
  }

  @Test
  void locksAndWaitingAreShown() throws ScriptException {
    Frame frame =
        last(
"""
creat("/f", 0644)
lockf(3, F_LOCK, 10)
flock(3, LOCK_SH)
fork()
[pid 2] lockf(3, F_LOCK, 1)
""");
    assertThat(rows(frame, Mark.SAME))
        .contains("F_WRLCK 0..9 by process 1", "LOCK_SH by description #2");
    assertThat(rows(frame, Mark.ADDED)).containsExactly("blocked in lockf");
  }

  @Test
  void aFailureNamesTheComponentTheRuleAndTheUser() throws ScriptException {
    assertThat(last("mkdir(\"/closed\", 0700)\nsetuid(7)\nstat(\"/closed/a/b\")").why())
        .contains("Permission denied", "\"closed\"", "search", "uid 7");
  }

  @Test
  void inodesHaveTheNumbersThatResultsGiveThem() throws ScriptException {
    Frame frame = last("mkfifo(\"/ino=9\", 0644)\nsymlink(\"x\", \"/l\")\nlstat(\"/l\")\ndump()");
    assertThat(frame.result()).contains("type=lnk, ino=1").containsPattern("type=fifo, ino=[23]");
    assertThat(rows(frame, Mark.SAME))
        .contains(
            "inode 1: symbolic link",
            "inode " + frame.result().replaceFirst(".*type=fifo, ino=(\\d).*", "$1") + ": FIFO");
  }

  @Test
  void aLargeStateStillShowsWhatChanged() throws ScriptException {
    Frame frame =
        last(
            IntStream.range(100, 200)
                .mapToObj(i -> "creat(\"/f" + i + "\", 0644)\n")
                .collect(Collectors.joining()));
    assertThat(rows(frame, Mark.ADDED)).contains("f199", "fd 102 → #101", "description #101");
    assertThat(FrameRenderer.svg(frame.diagram())).contains("and 88 more");
  }

  @Test
  void theStandardLayoutShowsOnlyTheInodesThatAScriptUses() throws ScriptException {
    String boot = "boot({layout=1})\n";
    assertThat(inodes(last(boot + "creat(\"/tmp/f\", 0644)")))
        .containsExactly("null device", "directory", "directory", "regular file");
    assertThat(
            inodes(last(boot + "open(\"/dev/zero\", O_RDONLY)\nchmod(\"/etc/group\", 0)\nsync()")))
        .containsExactly("null device", "directory", "device 1:5", "regular file", "directory");
  }

  private static List<String> inodes(Frame frame) {
    return frame.diagram().columns().get(2).boxes().stream()
        .map(box -> box.rows().get(0).text().replaceFirst(".*: ", ""))
        .toList();
  }

  @Test
  void tooLongAScriptIsRefused() {
    assertThatThrownBy(() -> last("sync()\n".repeat(Explanation.MAX_CALLS + 1)))
        .hasMessage(
            "test:2001:1: a page shows at most 2000 calls, and this script has 2001; split it");
  }
}
