package dev.inodium.guide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.explore.Acknowledgements;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.nio.Inodium;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.util.List;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.index.Term;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.NIOFSDirectory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Unmodified Lucene under power loss. */
class LuceneCrashTest {
  private static final Scenario<FileSystem> INDEX =
      Scenario.through(Inodium::viewOf).setUp(fs -> Files.createDirectory(fs.getPath("/index")));
  private static final int BOUND = Integer.getInteger("inodium.lucene.bound", 40);

  private static void index(FileSystem fs, Acknowledgements acknowledged) throws IOException {
    try (Directory directory = new NIOFSDirectory(fs.getPath("/index"));
        IndexWriter writer =
            new IndexWriter(
                directory, new IndexWriterConfig().setMergeScheduler(new SerialMergeScheduler()))) {
      for (String id : List.of("first", "second", "third")) {
        writer.addDocument(List.of(new StringField("id", id, Field.Store.YES)));
        if (id.equals("third")) {
          writer.forceMerge(1);
        }
        writer.commit();
        acknowledged.add(id);
      }
    }
  }

  private static void recover(FileSystem fs, Acknowledgements acknowledged) throws IOException {
    try (Directory directory = new NIOFSDirectory(fs.getPath("/index"))) {
      if (!DirectoryReader.indexExists(directory)) {
        assertThat(acknowledged.all()).as("commits of an index that is gone").isEmpty();
        return;
      }
      try (DirectoryReader reader = DirectoryReader.open(directory)) {
        for (var leaf : reader.leaves()) {
          leaf.reader().checkIntegrity();
        }
        for (String id : acknowledged.all()) {
          assertThat(reader.docFreq(new Term("id", id))).as("the commit of %s", id).isOne();
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyAcknowledgedCommitSurvives(CrashModel model) {
    Exploration explored =
        INDEX
            .crashes(model)
            .maxStates(BOUND)
            .explore(LuceneCrashTest::index, LuceneCrashTest::recover);

    System.out.println("Lucene: " + explored);
    assertThat(explored.cases()).isGreaterThan(50);
  }

  @ParameterizedTest
  @EnumSource(names = {"POSIX", "EXT4"})
  void withItsSyncsDroppedItLosesOne(CrashModel model) {
    assertThatThrownBy(
            () ->
                INDEX
                    .crashes(model)
                    .maxStates(BOUND)
                    .faults(faults -> faults.on("fsync").skipSync())
                    .explore(
                        LuceneCrashTest::index,
                        (fs, acknowledged) -> {
                          // Damage before the first commit returned would be found first, and is
                          // not the point here.
                          if (!acknowledged.all().isEmpty()) {
                            recover(fs, acknowledged);
                          }
                        }))
        .message()
        .containsSubsequence(
            "Not durable by then, and lost:", "at org.apache.lucene.", "Last acknowledged: first");
  }
}
