package dev.inodium.cases;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipFile;
import okhttp3.internal.cache.DiskLruCache;
import okhttp3.internal.concurrent.TaskRunner;
import okio.BufferedSink;
import okio.Okio;
import org.apache.commons.io.file.PathUtils;

/** A use of a library, and what must hold afterwards. It knows nothing of Inodium. */
interface Case {
  void setUp(Path directory) throws Exception;

  void act(Path directory) throws Exception;

  void check(Path directory, boolean succeeded) throws Exception;

  /** Adding an entry to a zip file must keep the old ones, or fail. */
  final class AddToZip implements Case {
    private static void add(Path directory, String name) throws IOException {
      try (FileSystem zip =
          FileSystems.newFileSystem(directory.resolve("a.zip"), Map.of("create", true))) {
        Files.writeString(zip.getPath(name), name);
      }
    }

    @Override
    public void setUp(Path directory) throws IOException {
      add(directory, "old");
    }

    @Override
    public void act(Path directory) throws IOException {
      add(directory, "new");
    }

    @Override
    public void check(Path directory, boolean succeeded) throws IOException {
      try (ZipFile zip = new ZipFile(directory.resolve("a.zip").toFile())) {
        assertThat(zip.getEntry("old")).withFailMessage("the old entry is gone").isNotNull();
      }
    }
  }

  /** A copy of a directory must be whole, or fail. */
  class CopyDirectory implements Case {
    @Override
    public void setUp(Path directory) throws IOException {
      Files.writeString(Files.createDirectory(directory.resolve("from")).resolve("file"), "text");
    }

    @Override
    public void act(Path directory) throws IOException {
      PathUtils.copyDirectory(directory.resolve("from"), directory.resolve("to"));
    }

    @Override
    public void check(Path directory, boolean succeeded) {
      assertThat(!succeeded || Files.exists(directory.resolve("to/file")))
          .withFailMessage("the copy lacks a file")
          .isTrue();
    }
  }

  /** The same, by the listing of {@code java.io}, which is to be null after an error. */
  final class CopyListed extends CopyDirectory {
    @Override
    public void act(Path directory) throws IOException {
      Path to = Files.createDirectory(directory.resolve("to"));
      for (String name : requireNonNull(directory.resolve("from").toFile().list())) {
        Files.copy(directory.resolve("from").resolve(name), to.resolve(name));
      }
    }
  }

  /** The two values of an entry in OkHttp's cache must change together. */
  final class EditCache implements Case {
    private static DiskLruCache open(Path directory) {
      return new DiskLruCache(
          okio.FileSystem.SYSTEM,
          okio.Path.get(directory.toFile()),
          1,
          2,
          1 << 20,
          TaskRunner.INSTANCE);
    }

    private static void store(Path directory, String value) throws IOException {
      try (DiskLruCache cache = open(directory)) {
        DiskLruCache.Editor editor = cache.edit("key");
        for (int index = 0; index < 2; index++) {
          try (BufferedSink sink = Okio.buffer(editor.newSink(index))) {
            sink.writeUtf8(value);
          }
        }
        editor.commit();
      }
    }

    @Override
    public void setUp(Path directory) throws IOException {
      store(directory, "old");
    }

    @Override
    public void act(Path directory) throws IOException {
      store(directory, "new");
    }

    @Override
    public void check(Path directory, boolean succeeded) throws IOException {
      try (DiskLruCache cache = open(directory);
          DiskLruCache.Snapshot entry = cache.get("key")) {
        if (entry != null) {
          assertThat(Okio.buffer(entry.getSource(0)).readUtf8())
              .withFailMessage("the values are a mix of old and new")
              .isEqualTo(Okio.buffer(entry.getSource(1)).readUtf8());
        }
      }
    }
  }
}
