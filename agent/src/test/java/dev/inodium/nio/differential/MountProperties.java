package dev.inodium.nio.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.agent.Mount;
import dev.inodium.nio.Inodium;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Each program runs on real directories, and again with a mount over them. */
final class MountProperties extends JailedProperties {
  /** A third are the provider's own programs, and the others use {@code java.io} as well. */
  @Provide
  Arbitrary<Program> programs() {
    List<Operation> alone =
        join(IoOperations.ALL, NameOperations.LINKS, List.of(AttributeOperations.ALL.get(0)));
    List<Operation> mixed = join(IoOperations.ALL, IoOperations.ALL, Topic.EVERYTHING.operations());
    return Arbitraries.oneOf(
        Program.any(), Program.on(Topic.MOUNTS, alone), Program.on(Topic.EVERYTHING, mixed));
  }

  @SafeVarargs
  private static List<Operation> join(List<Operation>... lists) {
    return Stream.of(lists).flatMap(List::stream).toList();
  }

  @Property
  void withinAMount(@ForAll("programs") Program program) throws IOException {
    compare(program, layout.scratch());
  }

  /** Only the working directory is in memory, so links, {@code ..} and moves lead to the disk. */
  @Property
  void acrossTheEdge(@ForAll("programs") Program program) throws IOException {
    compare(program, layout.box());
  }

  private void compare(Program program, String mounted) throws IOException {
    List<String> expected = onDisk(program);
    try (FileSystem files = layout.inodium();
        Mount unused = Mount.at(Path.of(mounted), files)) {
      requireSame(program, expected, onDisk(program));
      assertThat(Inodium.kernelOf(files).fsck()).isEmpty();
      // Shows that the second run was in memory.
      assertThat(Inodium.processOf(files).stat(layout.box()).ctime())
          .isGreaterThan(Inodium.processOf(files).stat(layout.base() + "/frozen").ctime());
    }
  }
}
