package dev.inodium.cases;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** A library, used to keep a list of records in a directory. */
interface Store {
  /** Opens or creates the store, commits the records one by one, and closes it. */
  void append(Path directory, List<String> records, Consumer<String> committed) throws Exception;

  /** Opens the store, lets it recover, and gives its records in order. */
  List<String> read(Path directory) throws Exception;
}
