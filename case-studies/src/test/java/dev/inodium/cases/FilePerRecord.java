package dev.inodium.cases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.io.FileUtils;

/** A file for each record, which a library writes under another name and then moves into place. */
abstract class FilePerRecord implements Store {
  abstract void write(File file, String record) throws IOException;

  abstract void move(File from, File to) throws IOException;

  abstract String read(File file) throws IOException;

  @Override
  public void append(Path directory, List<String> records, Consumer<String> committed)
      throws IOException {
    int number = 0;
    for (String record : records) {
      while (isThere(directory.resolve("record-" + number))) {
        number++;
      }
      File draft = directory.resolve("draft").toFile();
      write(draft, record);
      move(draft, directory.resolve("record-" + number).toFile());
      committed.accept(record);
    }
  }

  /** Unlike {@link Files#exists}, it does not take an error for a no. */
  private static boolean isThere(Path file) throws IOException {
    try {
      return Files.size(file) >= 0;
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  @Override
  public List<String> read(Path directory) throws IOException {
    List<String> records = new ArrayList<>();
    while (Files.exists(directory.resolve("record-" + records.size()))) {
      records.add(read(directory.resolve("record-" + records.size()).toFile()));
    }
    return records;
  }

  static final class CommonsIo extends FilePerRecord {
    @Override
    void write(File file, String record) throws IOException {
      File original = new File(file.getParentFile(), "new/original");
      FileUtils.writeStringToFile(original, record, UTF_8);
      FileUtils.copyFile(original, file);
      FileUtils.deleteDirectory(original.getParentFile());
    }

    @Override
    void move(File from, File to) throws IOException {
      FileUtils.moveFile(from, to);
    }

    @Override
    String read(File file) throws IOException {
      return FileUtils.readFileToString(file, UTF_8);
    }
  }

  static final class Guava extends FilePerRecord {
    @Override
    void write(File file, String record) throws IOException {
      com.google.common.io.Files.asCharSink(file, UTF_8).write(record);
    }

    @Override
    void move(File from, File to) throws IOException {
      com.google.common.io.Files.move(from, to);
    }

    @Override
    String read(File file) throws IOException {
      return com.google.common.io.Files.asCharSource(file, UTF_8).read();
    }
  }

  static final class Jackson extends FilePerRecord {
    private static final ObjectMapper JSON = new ObjectMapper();

    @Override
    void write(File file, String record) throws IOException {
      JSON.writeValue(file, Map.of("text", record));
    }

    @Override
    void move(File from, File to) throws IOException {
      Files.move(from.toPath(), to.toPath(), ATOMIC_MOVE);
    }

    @Override
    String read(File file) throws IOException {
      return JSON.readTree(file).get("text").asText();
    }
  }
}
