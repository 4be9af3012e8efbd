package dev.inodium.cases;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.RefUpdate;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.lib.StoredConfig;
import org.eclipse.jgit.lib.TreeFormatter;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.eclipse.jgit.treewalk.TreeWalk;

/** A commit for each record, in a bare repository that syncs objects and refs. */
final class JGitStore implements Store {
  private static final String BRANCH = "refs/heads/records";
  private static final PersonIdent AUTHOR =
      new PersonIdent("test", "test@example.com", Instant.EPOCH, ZoneOffset.UTC);

  private static Repository open(Path directory) throws IOException {
    return new FileRepositoryBuilder()
        .setGitDir(directory.resolve("repository").toFile())
        .setBare()
        .build();
  }

  @Override
  public void append(Path directory, List<String> records, Consumer<String> committed)
      throws IOException {
    try (Repository repository = open(directory)) {
      if (Files.notExists(directory.resolve("repository"))) {
        repository.create(true);
        StoredConfig config = repository.getConfig();
        config.setBoolean("core", null, "fsyncObjectFiles", true);
        config.setBoolean("core", null, "fsyncRefFiles", true);
        config.save();
      }
      for (String record : records) {
        commit(repository, record);
        committed.accept(record);
      }
    }
  }

  private static void commit(Repository repository, String record) throws IOException {
    ObjectId parent = repository.resolve(BRANCH);
    RefUpdate update = repository.updateRef(BRANCH);
    try (ObjectInserter inserter = repository.newObjectInserter()) {
      TreeFormatter tree = new TreeFormatter();
      tree.append(
          "record",
          FileMode.REGULAR_FILE,
          inserter.insert(Constants.OBJ_BLOB, record.getBytes(UTF_8)));
      CommitBuilder commit = new CommitBuilder();
      commit.setTreeId(inserter.insert(tree));
      commit.setAuthor(AUTHOR);
      commit.setCommitter(AUTHOR);
      commit.setParentIds(parent == null ? List.of() : List.of(parent));
      update.setNewObjectId(inserter.insert(commit));
      inserter.flush();
    }
    update.setExpectedOldObjectId(parent == null ? ObjectId.zeroId() : parent);
    RefUpdate.Result result = update.update();
    if (result != RefUpdate.Result.NEW && result != RefUpdate.Result.FAST_FORWARD) {
      throw new IOException("the branch was not updated: " + result);
    }
  }

  @Override
  public List<String> read(Path directory) throws IOException {
    try (Repository repository = open(directory);
        RevWalk history = new RevWalk(repository)) {
      List<String> records = new ArrayList<>();
      history.markStart(history.parseCommit(repository.resolve(BRANCH)));
      for (RevCommit commit : history) {
        try (TreeWalk file = TreeWalk.forPath(repository, "record", commit.getTree())) {
          records.add(0, new String(repository.open(file.getObjectId(0)).getBytes(), UTF_8));
        }
      }
      return records;
    }
  }
}
