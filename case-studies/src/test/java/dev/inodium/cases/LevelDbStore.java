package dev.inodium.cases;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.iq80.leveldb.DB;
import org.iq80.leveldb.DBIterator;
import org.iq80.leveldb.Options;
import org.iq80.leveldb.WriteOptions;
import org.iq80.leveldb.impl.Iq80DBFactory;

/** The Java port of LevelDB, which maps its log and its tables, and unmaps them through Unsafe. */
final class LevelDbStore implements Store {
  private static DB open(Path directory) throws IOException {
    return Iq80DBFactory.factory.open(directory.toFile(), new Options().writeBufferSize(1 << 16));
  }

  @Override
  public void append(Path directory, List<String> records, Consumer<String> committed)
      throws IOException {
    int number = read(directory).size();
    try (DB db = open(directory)) {
      for (String record : records) {
        db.put(
            ByteBuffer.allocate(4).putInt(number++).array(),
            record.getBytes(UTF_8),
            new WriteOptions().sync(true));
        committed.accept(record);
      }
    }
  }

  @Override
  public List<String> read(Path directory) throws IOException {
    try (DB db = open(directory);
        DBIterator entries = db.iterator()) {
      List<String> records = new ArrayList<>();
      entries.seekToFirst();
      entries.forEachRemaining(entry -> records.add(new String(entry.getValue(), UTF_8)));
      return records;
    }
  }
}
