package dev.inodium.grader.intake;

import static dev.inodium.grader.intake.Folders.nameOf;
import static dev.inodium.grader.intake.Folders.named;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.grader.sandbox.TemporaryFolder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Divides a class's folder or archive into its students' submissions. */
public final class Roster implements AutoCloseable {
  private static final String START = ModelFinder.SCRIPT + "|model\\.py";
  private static final String LONE_MODEL = ModelFinder.JAR + "|.*\\.py";

  /** In bytes, so that a report's name fits. */
  private static final int LONGEST_LABEL = 200;

  private final List<String> warnings = new ArrayList<>();
  private final Set<String> labels = new HashSet<>();
  private @Nullable TemporaryFolder unpacked;
  private Path folder;

  private Roster(Path folder) {
    this.folder = folder;
  }

  /** Throws NoModel for an archive that cannot be used. */
  public static Roster open(Path path) throws IOException, NoModel {
    Roster roster = new Roster(path);
    try {
      if (!Files.isDirectory(path)) {
        roster.unpack(path);
      }
      return roster;
    } catch (IOException | NoModel e) {
      roster.close();
      throw e;
    }
  }

  private void unpack(Path archive) throws IOException, NoModel {
    unpacked = new TemporaryFolder();
    folder = unpacked.path();
    Archives archives = Archives.ofClass();
    try {
      archives.unpack(archive, folder);
    } catch (Archives.Refused e) {
      throw new NoModel(String.valueOf(e.getMessage()));
    }
    if (archives.hasForeignNames()) {
      throw new NoModel(
          archive
              + " has names that this locale cannot spell, so students would be missing; set"
              + " LC_ALL=C.UTF-8");
    }
    archives.leftOut().ifPresent(names -> warnings.add("not unpacked: " + names));
    // A folder that was packed whole has its own name on top.
    for (List<Path> top = candidatesIn(folder);
        top.size() == 1 && Files.isDirectory(top.get(0)) && Export.of(top.get(0)).isEmpty();
        top = candidatesIn(folder)) {
      if (isOneModel(top.get(0)) || (Folders.entries(folder).size() > 1 && isOneModel(folder))) {
        break;
      }
      folder = top.get(0);
    }
  }

  /** Without a README or a list of grades. */
  private static List<Path> candidatesIn(Path folder) throws IOException {
    return Folders.entries(folder).stream()
        .filter(entry -> couldBeAModel(entry) || Export.of(entry).isPresent())
        .toList();
  }

  /** What the instructor should know, once the submissions have been listed. */
  public List<String> warnings() {
    return warnings;
  }

  /** Whether this is itself one model and not a class of them. */
  public boolean isOneModel() throws IOException {
    boolean isOne = isOneModel(folder);
    List<Path> packed = named(Folders.files(folder, 1), Archives.NAME);
    if (isOne && !packed.isEmpty()) {
      warnings.add(
          "this is graded as one model, since it has a model's files at the top; to grade "
              + Folders.listing(folder, packed)
              + " as a class, put those files in a folder of their own");
    }
    return isOne;
  }

  /** It has files that can be run, or is a project with a {@code src}, or a tree of packages. */
  private static boolean isOneModel(Path folder) throws IOException {
    List<Path> top = Folders.files(folder, 1);
    int archives = named(top, Archives.NAME).size();
    // A model's own files may have names such as test_1_2_out.txt.
    boolean isPlainlyOne =
        !named(top, ModelFinder.SCRIPT).isEmpty()
            || (archives < 2 && !named(Folders.entries(folder), "model\\.py|src").isEmpty());
    if (!isPlainlyOne && (archives > 1 || Export.studentsAmong(Folders.entries(folder)) > 0)) {
      return false;
    }
    if (!named(top, START + "|" + ModelFinder.JAVA).isEmpty()
        || Files.isDirectory(folder.resolve("src"))
        || !(named(top, ModelFinder.MAKEFILE).isEmpty() || named(top, ModelFinder.C).isEmpty())) {
      return true;
    }
    if (Folders.foldersIn(folder).isEmpty()) {
      return archives == 0
          && (named(top, ModelFinder.JAR).size() == 1
              || named(top, ".*\\.py").size() == 1
              || !named(top, "(?i)(model|main)\\.py").isEmpty());
    }
    List<Path> all = Folders.files(folder, Folders.DEEPEST);
    List<Path> sources = named(all, ".*\\.java");
    List<Path> java = sources.isEmpty() ? named(all, ModelFinder.JAVA) : sources;
    return !java.isEmpty()
        && archives == 0
        && named(Folders.files(folder, 2), START).isEmpty()
        && java.stream().allMatch(file -> isInItsPackage(folder, file));
  }

  /** A class file holds its own name, and a source file that of its package. */
  private static boolean isInItsPackage(Path root, Path file) {
    String name = root.relativize(file).toString().replace(File.separatorChar, '/');
    String own =
        name.endsWith(".class")
            ? name.substring(0, name.lastIndexOf('.'))
            : "package " + name.substring(0, name.lastIndexOf('/')).replace('/', '.') + ";";
    return ModelFinder.mentions(file, Pattern.quote(own));
  }

  /** In the order of their labels. {@code isOurs} tells the instructor's own files and folders. */
  public List<HandIn> submissions(Predicate<Path> isOurs) throws IOException {
    List<Path> entries =
        withExportsOpened(Folders.entries(folder).stream().filter(isOurs.negate()).toList(), 3);
    // Beside nothing but folders, a lone program is more likely the instructor's than a student's.
    boolean takesLoneModels =
        entries.stream().noneMatch(Files::isDirectory) || !named(entries, Archives.NAME).isEmpty();
    Map<String, List<Path>> exported = new LinkedHashMap<>();
    List<HandIn> all = new ArrayList<>();
    for (Path entry : entries) {
      Optional<Export> export = Export.of(entry);
      if (export.isPresent()) {
        exported.computeIfAbsent(export.get().label(), any -> new ArrayList<>()).add(entry);
      } else if (Files.isDirectory(entry)) {
        all.add(plain(nameOf(entry), entry));
      } else if (nameOf(entry).matches(Archives.NAME)
          || (takesLoneModels && nameOf(entry).matches(LONE_MODEL))) {
        all.add(plain(stemOf(entry), entry));
      } else {
        warnings.add(
            nameOf(entry) + " is not graded; if it is a submission, put it in a folder of its own");
      }
    }
    exported.forEach(
        (label, files) -> {
          if (shareAnUpload(files)) {
            files.forEach(file -> all.add(plain(stemOf(file), file)));
          } else {
            all.add(exported(label, files));
          }
        });
    all.sort(Comparator.comparing(HandIn::label));
    return all;
  }

  /** A folder with the files of several students, such as a section's, is none of them. */
  private static List<Path> withExportsOpened(List<Path> entries, int depth) throws IOException {
    List<Path> opened = new ArrayList<>();
    for (Path entry : entries) {
      List<Path> inside =
          depth > 0
                  && Files.isDirectory(entry)
                  && Files.isReadable(entry)
                  && Export.of(entry).isEmpty()
              ? withExportsOpened(Folders.entries(entry), depth - 1)
              : List.of();
      boolean isExport =
          Export.studentsAmong(inside.stream().filter(Roster::couldBeAModel).toList()) > 1
              && !isOneModel(entry);
      opened.addAll(isExport ? inside : List.of(entry));
    }
    return opened;
  }

  private static boolean couldBeAModel(Path entry) {
    return Files.isDirectory(entry)
        || nameOf(entry).matches(Archives.NAME)
        || nameOf(entry).matches(LONE_MODEL + "|" + ModelFinder.JAVA);
  }

  /** Canvas numbers each file anew, so these only look like its names. */
  private static boolean shareAnUpload(List<Path> files) {
    List<Long> uploads =
        files.stream()
            .filter(file -> nameOf(file).matches(Archives.NAME))
            .map(file -> Export.of(file).orElseThrow().upload())
            .filter(upload -> upload > 0)
            .toList();
    return Set.copyOf(uploads).size() < uploads.size();
  }

  private static String stemOf(Path file) {
    return nameOf(file).replaceFirst("(?i)(" + Archives.ENDING + "|\\.\\w+)$", "");
  }

  private HandIn plain(String name, Path entry) {
    return new HandIn(
        unique(name), new Student(name, "", false), List.of(new HandIn.Part(entry, nameOf(entry))));
  }

  /** Of two files with one name, the later is copied last. */
  private HandIn exported(String label, List<Path> files) {
    Map<Path, Export> exports = new LinkedHashMap<>();
    files.forEach(file -> exports.put(file, Export.of(file).orElseThrow()));
    Student student =
        exports.values().stream()
            .map(Export::student)
            .max(Comparator.comparing(Student::late))
            .orElseThrow();
    // A folder keeps the label that it has always had, which is its name.
    boolean isOneFolder = files.size() == 1 && Files.isDirectory(files.get(0));
    return new HandIn(
        unique(isOneFolder ? nameOf(files.get(0)) : label),
        student,
        exports.entrySet().stream()
            .sorted(Comparator.comparing(file -> file.getValue().upload()))
            .map(
                file ->
                    new HandIn.Part(
                        file.getKey(), file.getValue().file(), file.getValue().upload()))
            .toList());
  }

  /** Even where the file system ignores case, and once it has been made printable. */
  private String unique(String wanted) {
    String stem = wanted.replaceAll("[\\p{Cc}\\p{Cf}]", "_");
    while (stem.getBytes(UTF_8).length > LONGEST_LABEL) {
      stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
    }
    String label = stem;
    for (int n = 2; !labels.add(label.toLowerCase(Locale.ROOT)); n++) {
      label = stem + "-" + n;
    }
    if (!label.equals(stem)) {
      warnings.add("there are two submissions called " + stem + "; the second is " + label);
    }
    return label;
  }

  @Override
  public void close() {
    if (unpacked != null) {
      unpacked.close();
    }
  }
}
