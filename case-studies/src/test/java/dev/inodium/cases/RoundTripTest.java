package dev.inodium.cases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.agent.Mount;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each library stores, reopens and reads back, and nothing reaches the disk. */
class RoundTripTest {
  private static final int RECORDS = Integer.getInteger("inodium.records", 100);

  @ParameterizedTest
  @EnumSource
  void whatWasStoredIsReadBack(Library library, @TempDir Path disk) throws Exception {
    Store store = library.store();
    try (Mount mount = Mount.at(disk)) {
      store.append(mount.path(), Library.records(0, RECORDS / 2), record -> {});
      store.append(mount.path(), Library.records(RECORDS / 2, RECORDS), record -> {});

      assertThat(store.read(mount.path())).isEqualTo(Library.records(0, RECORDS));
      assertThat(mount.fileSystem().getPath(disk.toRealPath().toString())).isNotEmptyDirectory();
    }
    assertThat(disk).isEmptyDirectory();
  }
}
