package dev.inodium.explorers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.explore.Action;
import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;

/** Crash states as short lines that a test can compare. */
final class FinalStates {
  private FinalStates() {}

  /** The states after the whole workload, each as the names and short contents of its files. */
  static Set<String> finalStates(CrashExplorer<UnixProcess> crashes, Action<UnixProcess> workload) {
    Set<String> states = new TreeSet<>();
    crashes.explore(
        (p, acknowledged) -> {
          workload.run(p);
          acknowledged.add("end");
        },
        (p, acknowledged) -> {
          assertThat(((Kernel) p.system()).fsck()).isEmpty();
          if (acknowledged.contains("end")) {
            states.add(describe(p));
          }
        });
    return states;
  }

  static String describe(UnixProcess p) throws ErrnoException {
    StringJoiner files = new StringJoiner(" ");
    for (TreeEntry entry : p.system().dump()) {
      String path = entry.path().toString();
      if (!path.equals("/")) {
        files.add(
            entry.stat().type() == FileType.REGULAR
                ? path
                    + "="
                    + SavingTest.read(p, path)
                        .text()
                        .replace('\0', '0')
                        .replaceAll("(.)\\1{9,}+", "$1*")
                : path);
      }
    }
    return files.toString();
  }

  static int write(UnixProcess p, String path, String text) throws ErrnoException {
    int fd = p.creat(path, 0644);
    p.write(fd, text);
    return fd;
  }
}
