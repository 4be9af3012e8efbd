package dev.inodium.grader;

import dev.inodium.grader.intake.HandIn;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The rows that a run has finished, kept beside the reports until it has finished all. A row is
 * found again only for the same files under the same conditions.
 */
final class Journal {
  record Entry(boolean started, List<String> row) {}

  private final Path file;
  private final String conditions;
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  Journal(Path folder, String conditions) {
    this.file = folder.resolve(".unfinished");
    this.conditions = HandIn.digestOf(conditions);
    try {
      for (List<String> row : rowsOf(file)) {
        if (row.size() > 2) {
          entries.put(
              row.get(0), new Entry(Boolean.parseBoolean(row.get(1)), row.subList(2, row.size())));
        }
      }
    } catch (IOException | UncheckedIOException missingOrDamaged) {
      // Then everything is graded.
    }
  }

  /** Empty if the submission's files cannot be read. */
  Optional<String> keyOf(HandIn handIn) {
    try {
      return Optional.of(HandIn.digestOf(conditions + handIn.digest()));
    } catch (IOException | UncheckedIOException e) {
      return Optional.empty();
    }
  }

  Optional<Entry> find(String key) {
    return Optional.ofNullable(entries.get(key));
  }

  void add(String key, Entry entry) throws IOException {
    entries.put(key, entry);
    replace(
        file,
        MarksTable.csv(
            entries.entrySet().stream()
                .map(
                    saved ->
                        Stream.concat(
                                Stream.of(saved.getKey(), "" + saved.getValue().started()),
                                saved.getValue().row().stream())
                            .toList())));
  }

  void delete() throws IOException {
    Files.deleteIfExists(file);
  }

  static List<List<String>> rowsOf(Path csv) throws IOException {
    try (CSVParser parser = CSVParser.parse(Files.readString(csv), CSVFormat.RFC4180)) {
      return parser.stream().map(CSVRecord::toList).toList();
    }
  }

  /** So that a reader, or a later run, finds the old text or the new. */
  static void replace(Path file, String text) throws IOException {
    Files.move(
        Files.writeString(file.resolveSibling(".partial"), text),
        file,
        StandardCopyOption.ATOMIC_MOVE);
  }
}
