package dev.inodium.cases;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The libraries, each as a store of records. */
enum Library {
  H2(SqlStore.H2::new),
  DERBY(SqlStore.Derby::new),
  HSQLDB(SqlStore.Hsqldb::new),
  JGIT(JGitStore::new),
  MAPDB(() -> new MapDbStore(false)),
  MAPDB_MAPPED(() -> new MapDbStore(true)),
  LEVELDB(LevelDbStore::new),
  ZOOKEEPER(ZooKeeperStore::new),
  KAFKA(KafkaStore::new),
  LOG4J(Log4jStore::new),
  COMMONS_IO(FilePerRecord.CommonsIo::new),
  GUAVA(FilePerRecord.Guava::new),
  JACKSON(FilePerRecord.Jackson::new);

  @SuppressWarnings("ImmutableEnumChecker")
  private final Supplier<Store> store;

  Library(Supplier<Store> store) {
    this.store = store;
  }

  Store store() {
    return store.get();
  }

  /** Each is longer than a sector, so that a crash can tear it. */
  static List<String> records(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(number -> ("record " + number + ". ").repeat(60))
        .toList();
  }
}
