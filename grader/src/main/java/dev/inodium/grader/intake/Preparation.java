package dev.inodium.grader.intake;

import dev.inodium.grader.sandbox.TemporaryFolder;
import dev.inodium.grader.sandbox.View;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes one student's files ready to run: gathered, unpacked and built, where that is needed, in a
 * copy that lasts until this is closed.
 */
public final class Preparation implements AutoCloseable {
  private final JavaOptions java;
  private final Optional<View> sandbox;
  private final Archives archives = Archives.ofSubmission();
  private final List<String> notes = new ArrayList<>();
  private @Nullable TemporaryFolder workspace;

  public Preparation(JavaOptions java, Optional<View> sandbox) {
    this.java = java;
    this.sandbox = sandbox;
  }

  public Submission submissionOf(HandIn handIn) throws IOException, NoModel {
    Optional<Path> latest = latestArchive(handIn.parts());
    Path root = latest.isPresent() ? latest.get() : gathered(handIn.parts(), "files");
    ModelFinder finder = new ModelFinder(root);
    ModelFinder.Found found = finder.find();
    List<Path> others = finder.passedOver(found);
    if (!others.isEmpty()) {
      notes.add(
          "The model is "
              + (found.path().equals(root) ? "the Java code" : root.relativize(found.path()))
              + "; not graded: "
              + Folders.listing(root, others)
              + ".");
    }
    Path folder = found.path().resolveSibling("");
    return switch (found.kind()) {
      case JAVA -> Submission.ofJava(found.path(), root, java);
      case PYTHON ->
          new Submission(
              List.of("python3", "-u", "./" + found.path().getFileName()),
              folder,
              false,
              List.of(root));
      case SCRIPT -> {
        // The grader reads the script, and must not be led to one of its own files.
        if (!found.path().toRealPath().startsWith(root)) {
          throw new NoModel(Folders.nameOf(found.path()) + " is a link that leads outside.");
        }
        yield new Submission(RunScript.command(found.path()), folder, false, List.of(root));
      }
      case MAKE ->
          new MakeBuild(sandbox, java.memoryBytes()).build(root, folder, inWorkspace("built"));
    };
  }

  /** What the student should know of the unpacking, in sentences. */
  public List<String> notes() {
    return Stream.concat(
            notes.stream(),
            archives.leftOut().map(names -> "Not unpacked: " + names + ".").stream())
        .toList();
  }

  /** The files of the last of several uploads, if that is an archive with a model of its own. */
  private Optional<Path> latestArchive(List<HandIn.Part> parts) throws IOException, NoModel {
    HandIn.Part last = parts.get(parts.size() - 1);
    if (last.upload() == 0
        || !last.name().matches(Archives.NAME)
        || parts.stream().allMatch(part -> part.name().equals(last.name()))) {
      return Optional.empty();
    }
    int earlierNotes = notes.size();
    Path files = gathered(List.of(last), "latest");
    if (new ModelFinder(files).byName().isEmpty()) {
      notes.subList(earlierNotes, notes.size()).clear();
      return Optional.empty();
    }
    notes.add("Of " + parts.size() + " uploads, only the latest is graded: " + last.name() + ".");
    return Optional.of(files);
  }

  private Path gathered(List<HandIn.Part> parts, String name) throws IOException, NoModel {
    Path only = parts.get(0).path();
    if (parts.size() == 1 && Files.isDirectory(only) && archivesToOpen(only).isEmpty()) {
      return only.toRealPath();
    }
    Path copy = Files.createDirectory(inWorkspace(name));
    for (HandIn.Part part : parts) {
      copy(
          part.path().toRealPath(),
          Files.isDirectory(part.path()) ? copy : copy.resolve(part.name()));
    }
    List<Path> packed = archivesToOpen(copy);
    for (int depth = 0; depth < Archives.MOST_NESTING && !packed.isEmpty(); depth++) {
      for (Path archive : packed) {
        unpack(archive);
      }
      packed = archivesToOpen(copy);
    }
    if (!packed.isEmpty()) {
      notes.add("Archives are unpacked only " + Archives.MOST_NESTING + " deep.");
    }
    return copy;
  }

  /** Beside a model, an archive is its data, or an older copy. */
  private static List<Path> archivesToOpen(Path folder) throws IOException, NoModel {
    return new ModelFinder(folder).byName().isPresent()
        ? List.of()
        : Folders.named(Folders.files(folder, Folders.DEEPEST), Archives.NAME);
  }

  /** Into a folder of the archive's name, so that nothing is overwritten. */
  private void unpack(Path archive) throws IOException, NoModel {
    Path moved =
        Files.createTempDirectory(inWorkspace(""), "archive").resolve(Folders.nameOf(archive));
    Files.move(archive, moved);
    Path contents = moved.resolveSibling("contents");
    try {
      archives.unpack(moved, contents);
      if (Folders.named(Folders.entries(contents), "run(\\.sh)?|model\\.py|src").isEmpty()
          && Export.studentsAmong(Folders.entries(contents)) > 1) {
        throw new NoModel(
            Folders.nameOf(archive) + " is the export of a whole class; give it to --class-dir.");
      }
      Files.move(contents, archive);
    } catch (Archives.Refused e) {
      notes.add(e.getMessage() + ".");
    }
  }

  /** Without links. */
  private static void copy(Path from, Path to) throws IOException, NoModel {
    long bytes = 0;
    try (Stream<Path> all = Files.walk(from)) {
      for (Path file : all.toList()) {
        Path target = to.resolve(from.relativize(file));
        if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
          Files.createDirectories(target);
        } else if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
          bytes += Files.size(file);
          if (bytes > Archives.MOST_BYTES) {
            throw new NoModel(
                "The files pass the limit of " + (Archives.MOST_BYTES >> 20) + " MiB.");
          }
          Files.copy(file, target, StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
  }

  private Path inWorkspace(String name) throws IOException {
    if (workspace == null) {
      workspace = new TemporaryFolder();
    }
    return workspace.path().resolve(name);
  }

  @Override
  public void close() {
    if (workspace != null) {
      workspace.close();
    }
  }
}
