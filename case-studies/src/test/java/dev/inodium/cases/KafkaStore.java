package dev.inodium.cases;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.errors.CorruptRecordException;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.record.internal.SimpleRecord;

/** One segment of a Kafka log. */
final class KafkaStore implements Store {
  @Override
  public void append(Path directory, List<String> records, Consumer<String> committed)
      throws IOException {
    try (FileRecords log =
        FileRecords.open(directory.resolve("0.log").toFile(), true, true, 0, false)) {
      for (String record : records) {
        log.append(
            MemoryRecords.withRecords(
                0, Compression.NONE, new SimpleRecord(0, record.getBytes(UTF_8))));
        log.flush();
        committed.accept(record);
      }
    }
  }

  @Override
  public List<String> read(Path directory) throws IOException {
    List<String> records = new ArrayList<>();
    try (FileRecords log = FileRecords.open(directory.resolve("0.log").toFile())) {
      for (RecordBatch batch : log.batches()) {
        batch.ensureValid();
        batch.forEach(record -> records.add(UTF_8.decode(record.value()).toString()));
      }
    } catch (CorruptRecordException tornTail) {
      // A broker that recovers a segment cuts it at the first bad batch.
    }
    return records;
  }
}
