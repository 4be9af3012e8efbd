package dev.inodium.jqwik;

import static dev.inodium.generator.Topic.NAMES;
import static dev.inodium.jqwik.TreeFeature.SYMLINKS;
import static dev.inodium.jqwik.TreeFeature.UNREADABLE;
import static dev.inodium.jqwik.TreeFeature.UNSEARCHABLE;
import static dev.inodium.jqwik.TreeFeature.UNWRITABLE;

import dev.inodium.kernel.Faults;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.FileType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.PropagationMode;

/** Properties that fail, the manual's among them. {@link MistakesTest} runs them. */
@FreshFiles
@AddLifecycleHook(value = Failure.Keep.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
class Mistakes {
  static void copy(Path from, Path to) throws IOException {
    Files.copy(from, to);
    for (Path entry : entries(from)) {
      copy(entry, to.resolve(entry.getFileName()));
    }
  }

  static void delete(Path file) throws IOException {
    for (Path entry : entries(file)) {
      delete(entry);
    }
    Files.delete(file);
  }

  static long size(Path file) throws IOException {
    long sum = Files.isRegularFile(file) ? Files.size(file) : 0;
    for (Path entry : entries(file)) {
      sum += size(entry);
    }
    return sum;
  }

  static List<Path> entries(Path file) throws IOException {
    try (Stream<Path> entries = Files.isDirectory(file) ? Files.list(file) : Stream.empty()) {
      return entries.toList();
    }
  }

  @Property(seed = "1")
  boolean aCopyIsEqual(
      @ForAll @TreeOptions(without = {UNREADABLE, UNSEARCHABLE}) FileTree tree, Path work)
      throws IOException {
    copy(tree.layOut(work.resolve("from")), work.resolve("to"));
    return FileTree.read(work.resolve("to")).equals(tree);
  }

  @Property(seed = "1")
  void deleteLeavesNothing(
      @ForAll @TreeOptions(without = {UNREADABLE, UNSEARCHABLE, UNWRITABLE}) FileTree tree,
      Path work)
      throws IOException {
    delete(tree.layOut(work.resolve("old")));
  }

  @Property(seed = "1")
  boolean sizeIsWhatTheFilesHold(
      @ForAll @TreeOptions(without = {UNREADABLE, UNSEARCHABLE, SYMLINKS}) FileTree tree, Path work)
      throws IOException {
    return size(tree.layOut(work)) == tree.totalSize();
  }

  @Property(seed = "1")
  void renameRemovesTheOldName(@ForAll @CallOptions(topics = NAMES) CallSequence calls)
      throws IOException {
    calls.check(
        step ->
            !(step.call().name().equals("rename") && step.succeeded())
                || step.call().paths().get(0).equals(step.call().paths().get(1))
                || !step.after().containsKey(step.call().paths().get(0).toString()));
  }

  @Property(seed = "1")
  @SuppressWarnings("StreamResourceLeak") // That is the mistake.
  void leaks(@ForAll FileTree tree, Path work) throws IOException {
    if (tree.paths().size() > 1) {
      Files.newDirectoryStream(tree.layOut(work));
    }
  }

  @Property(seed = "1")
  @FreshFiles(maxWaitMillis = 25, uid = 0)
  void readsEverything(
      @ForAll @TreeOptions(maxFiles = 3, without = SYMLINKS) FileTree tree, Path work)
      throws IOException {
    tree.layOut(work);
    for (String path : tree.paths()) {
      if (tree.typeOf(path) != FileType.DIRECTORY) {
        Files.readAllBytes(work.resolve(path));
      }
    }
  }

  @Property(seed = "1")
  boolean overwritesInPlace(
      @ForAll @FaultOptions(on = "write") Fault fault, Path work, Faults faults)
      throws IOException {
    Path file = Files.writeString(work.resolve("f"), "old");
    fault.addTo(faults);
    try {
      Files.writeString(file, "new");
      return true;
    } catch (IOException e) {
      return Files.readString(file).equals("old");
    }
  }

  @Property(seed = "1", tries = 20)
  void meetsNoFault(@ForAll Fault fault, Faults faults) {
    fault.addTo(faults);
  }

  @Property(seed = "1", tries = 2)
  void forgetsItsFault(@ForAll Fault fault) {}

  @Property(seed = "1", tries = 2)
  void hasAnIdleFaultOfItsOwn(Faults faults) {
    faults.on("mkdir").fail(Errno.EIO);
  }
}
