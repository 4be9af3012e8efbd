package dev.inodium.cases;

import dev.inodium.agent.Mount;
import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.FaultSweep;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/**
 * The one promise that all stores are held to. After a crash or an I/O error the store opens, and
 * holds every record that was committed, and after those nothing but the next ones, whole.
 */
record Study(Store store) implements Case {
  private static final List<String> RECORDS = Library.records(0, 3);
  private static final List<String> NEW = RECORDS.subList(1, 3);

  /** Enough to fail the first and the last call from every place in the code. */
  private static final int MOST_FAULTS = Integer.getInteger("inodium.faults", 120);

  Study(Library library) {
    this(library.store());
  }

  @Override
  public void setUp(Path directory) throws Exception {
    store.append(directory, RECORDS.subList(0, 1), record -> {});
  }

  @Override
  public void act(Path directory) throws Exception {
    store.append(directory, NEW, record -> {});
  }

  @Override
  public void check(Path directory, boolean succeeded) throws Exception {
    requireRecords(directory, succeeded ? 3 : 1);
  }

  CrashExplorer<Path> crashes(CrashModel model) {
    return Mount.scenario().setUp(this::setUp).crashes(model).maxStates(20);
  }

  /** If commits are not durable, the store need only be whole. */
  Exploration crash(CrashExplorer<Path> explorer, boolean durable) {
    return explorer.explore(
        (directory, acknowledged) ->
            store.append(
                directory, NEW, record -> acknowledged.add("record " + RECORDS.indexOf(record))),
        (directory, acknowledged) ->
            requireRecords(
                directory,
                !durable
                    ? 1
                    : acknowledged.contains("record 2")
                        ? 3
                        : acknowledged.contains("record 1") ? 2 : 1));
  }

  /** Leaks are allowed, since no library promises to have none after an error. */
  Exploration sweep(UnaryOperator<FaultSweep<Path>> narrowed) {
    AtomicInteger committed = new AtomicInteger();
    return narrowed
        .apply(Mount.scenario().setUp(this::setUp).faultSweep().allowLeaks().sample(MOST_FAULTS, 1))
        .explore(
            directory -> {
              committed.set(1);
              store.append(directory, NEW, record -> committed.incrementAndGet());
            },
            (directory, succeeded) -> requireRecords(directory, committed.get()));
  }

  private void requireRecords(Path directory, int committed) throws Exception {
    List<String> found = store.read(directory);
    if (found.size() > RECORDS.size() || !found.equals(RECORDS.subList(0, found.size()))) {
      throw new AssertionError(
          "the records are damaged: " + found.stream().map(RECORDS::indexOf).toList());
    }
    if (found.size() < committed) {
      throw new AssertionError(
          committed + " records were committed, and " + found.size() + " are left");
    }
  }
}
