package dev.inodium.cases;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.mapdb.BTreeMap;
import org.mapdb.DB;
import org.mapdb.DBMaker;
import org.mapdb.Serializer;

/** A tree map with transactions, which MapDB keeps in a write-ahead log. */
record MapDbStore(boolean mapped) implements Store {
  private DB open(Path directory) {
    DBMaker.Maker maker = DBMaker.fileDB(directory.resolve("db").toFile()).transactionEnable();
    return (mapped ? maker.fileMmapEnable() : maker).make();
  }

  private static BTreeMap<Integer, String> map(DB db) {
    return db.treeMap("records", Serializer.INTEGER, Serializer.STRING)
        .counterEnable()
        .createOrOpen();
  }

  @Override
  public void append(Path directory, List<String> records, Consumer<String> committed) {
    try (DB db = open(directory)) {
      BTreeMap<Integer, String> map = map(db);
      for (String record : records) {
        map.put(map.size(), record);
        db.commit();
        committed.accept(record);
      }
    }
  }

  @Override
  public List<String> read(Path directory) {
    try (DB db = open(directory)) {
      return new ArrayList<>(map(db).values());
    }
  }
}
