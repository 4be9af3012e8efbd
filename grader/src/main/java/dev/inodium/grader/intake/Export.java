package dev.inodium.grader.intake;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What Canvas or Moodle says in the name of a file or folder that it exports.
 *
 * @param label the part of the name that is the same for all of a student's files
 * @param upload counts up with each file that is handed in, where the name tells
 * @param file the name that the student gave the file
 */
record Export(String label, Student student, long upload, String file) {
  private static final Pattern MOODLE =
      Pattern.compile("(?s)(.+)_(\\d+)_assignsubmission_[a-z]+(?:_(.*))?");

  /** The second number is missing for a text or a link in place of a file. */
  private static final String CANVAS_FORM =
      "(?is)(.+?)(_late)?_(\\d{N,})_(?:(\\d{N,18})_(.+)|((?:text|link)\\.html))";

  /** Long numbers are tried first, since a short one may be a part of the name. */
  private static final List<Pattern> CANVAS =
      Stream.of("3", "1").map(digits -> Pattern.compile(CANVAS_FORM.replace("N", digits))).toList();

  /** Canvas adds the first to a file that is handed in again, and a browser the second. */
  private static final Pattern REPEAT =
      Pattern.compile("( ?\\(\\d+\\))?(-\\d+)?(?=(\\.tar)?\\.\\w+$|$)");

  private static Optional<Export> parse(String name, boolean isFolder) {
    Matcher moodle = MOODLE.matcher(name);
    if (moodle.matches()) {
      String file = moodle.group(3);
      return Optional.of(
          of(
              moodle.group(1),
              moodle.group(2),
              false,
              0,
              file == null || file.isEmpty() ? name : file));
    }
    return CANVAS.stream()
        .map(form -> form.matcher(name))
        .filter(canvas -> !isFolder && canvas.matches())
        .findFirst()
        .map(Export::ofCanvas);
  }

  static Optional<Export> of(Path entry) {
    return parse(Folders.nameOf(entry), Files.isDirectory(entry));
  }

  /** How many students the names of these files and folders tell of. */
  static long studentsAmong(List<Path> entries) {
    return entries.stream()
        .flatMap(entry -> of(entry).stream())
        .map(Export::label)
        .distinct()
        .count();
  }

  private static Export ofCanvas(Matcher canvas) {
    boolean hasFile = canvas.group(4) != null;
    return of(
        canvas.group(1),
        canvas.group(3),
        canvas.group(2) != null,
        hasFile ? Long.parseLong(canvas.group(4)) : 0,
        hasFile ? REPEAT.matcher(canvas.group(5)).replaceFirst("") : canvas.group(6));
  }

  private static Export of(String name, String id, boolean late, long upload, String file) {
    return new Export(
        name + "_" + id,
        new Student(name, id, late),
        upload,
        file.matches("\\.{0,2}") ? "file" : file);
  }
}
