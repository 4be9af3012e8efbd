package dev.inodium.nio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.common.io.MoreFiles;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Mode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.LockObtainFailedException;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.sshd.client.SshClient;
import org.apache.sshd.client.auth.password.UserAuthPasswordFactory;
import org.apache.sshd.client.config.hosts.HostConfigEntryResolver;
import org.apache.sshd.client.session.ClientSession;
import org.apache.sshd.common.file.virtualfs.VirtualFileSystemFactory;
import org.apache.sshd.common.keyprovider.KeyIdentityProvider;
import org.apache.sshd.server.SshServer;
import org.apache.sshd.server.keyprovider.SimpleGeneratorHostKeyProvider;
import org.apache.sshd.sftp.client.SftpClient;
import org.apache.sshd.sftp.client.SftpClientFactory;
import org.apache.sshd.sftp.common.SftpConstants;
import org.apache.sshd.sftp.common.SftpException;
import org.apache.sshd.sftp.server.SftpSubsystemFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Libraries that know nothing of Inodium. */
class RealClientsTest extends OnFreshFiles {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void luceneIndexesCommitsAndSearches(boolean mapped) throws IOException {
    try (Directory index =
        mapped ? new MMapDirectory(path("index")) : new NIOFSDirectory(path("index"))) {
      try (IndexWriter writer = new IndexWriter(index, new IndexWriterConfig())) {
        for (int i = 0; i < 300; i++) {
          Document document = new Document();
          document.add(new TextField("body", i % 3 == 0 ? "an inode" : "a name", Field.Store.YES));
          writer.addDocument(document);
          if (i % 100 == 0) {
            writer.commit();
          }
        }
        writer.forceMerge(1);
      }
      try (DirectoryReader reader = DirectoryReader.open(index)) {
        assertThat(new IndexSearcher(reader).count(new TermQuery(new Term("body", "inode"))))
            .isEqualTo(100);
      }
    }
  }

  @Test
  void lucenesWriteLockRefusesASecondWriter() throws IOException {
    Path inOtherProcess = Inodium.asUser(fs, 1000, 1000).getPath("index");
    try (IndexWriter first = writer(path("index"))) {
      first.commit();
      assertThatThrownBy(() -> writer(path("index")))
          .isInstanceOf(LockObtainFailedException.class)
          .hasMessageContaining("this virtual machine");
      // Under another name, since Lucene's own table would otherwise answer before the kernel.
      Path renamed = Files.move(inOtherProcess, inOtherProcess.resolveSibling("renamed"));
      assertThatThrownBy(() -> writer(renamed))
          .isInstanceOf(LockObtainFailedException.class)
          .hasMessageContaining("another program");
      Files.move(renamed, inOtherProcess);
    }
    writer(inOtherProcess).close();
  }

  private static IndexWriter writer(Path index) throws IOException {
    return new IndexWriter(FSDirectory.open(index), new IndexWriterConfig());
  }

  @Test
  void theZipFileSystemCreatesUpdatesAndReads() throws IOException {
    Path archive = path("a.zip");
    try (FileSystem zip = FileSystems.newFileSystem(archive, Map.of("create", "true"))) {
      Files.copy(Files.writeString(file, "first"), zip.getPath("one"));
    }
    try (FileSystem zip = FileSystems.newFileSystem(archive)) {
      Files.writeString(zip.getPath("two"), "second");
    }
    try (FileSystem zip =
        FileSystems.newFileSystem(URI.create("jar:" + archive.toUri()), Map.of())) {
      assertThat(Files.readString(zip.getPath("one")) + Files.readString(zip.getPath("two")))
          .isEqualTo("firstsecond");
    }
  }

  @Test
  void javacCompilesAndTheClassLoads() throws Exception {
    Path sources = Files.createDirectories(path("/work/src/p")).getParent();
    Path classes = Files.createDirectory(path("/work/classes"));
    Files.writeString(
        sources.resolve("p/Answer.java"),
        "package p; class Answer { static int get() { return 42; } }");
    Path main =
        Files.writeString(
            sources.resolve("p/Main.java"),
            "package p; public class Main { public static int run() { return Answer.get(); } }");
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager files = javac.getStandardFileManager(null, null, UTF_8)) {
      files.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of(sources));
      files.setLocationFromPaths(StandardLocation.CLASS_PATH, List.of());
      files.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(classes));
      assertThat(
              javac.getTask(null, files, null, null, null, files.getJavaFileObjects(main)).call())
          .isTrue();
    }
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      assertThat(loader.loadClass("p.Main").getMethod("run").invoke(null)).isEqualTo(42);
    }
  }

  @Test
  void guavaDeletesRecursivelyAndSecurely() throws IOException {
    Files.createFile(Files.createDirectories(path("/work/tree/a/b")).resolve("f"));
    Files.createFile(file);
    Files.createSymbolicLink(path("tree/a/out"), path("/work"));
    MoreFiles.deleteRecursively(path("/work/tree"));
    assertThat(process.listdir("/work")).containsExactly(Bytes.of("file"));
  }

  @Test
  void anSftpServerServesTheFiles() throws IOException {
    Files.writeString(Inodium.asUser(fs, 0, 0).getPath("roots"), "read only");
    try (SshServer server = SshServer.setUpDefaultServer();
        SshClient client = SshClient.setUpDefaultClient()) {
      server.setHost("127.0.0.1");
      server.setKeyPairProvider(new SimpleGeneratorHostKeyProvider(path("/tmp/host.key")));
      server.setPublickeyAuthenticator(null);
      server.setPasswordAuthenticator((user, password, session) -> password.equals("test"));
      server.setSubsystemFactories(List.of(new SftpSubsystemFactory()));
      server.setFileSystemFactory(new VirtualFileSystemFactory(path("/work")));
      server.start();
      // Nothing is to be read from the real ~/.ssh.
      client.setHostConfigEntryResolver(HostConfigEntryResolver.EMPTY);
      client.setKeyIdentityProvider(KeyIdentityProvider.EMPTY_KEYS_PROVIDER);
      client.setUserAuthFactories(List.of(UserAuthPasswordFactory.INSTANCE));
      client.start();
      try (ClientSession session =
          client.connect("user", "127.0.0.1", server.getPort()).verify(30_000).getSession()) {
        session.addPasswordIdentity("test");
        session.auth().verify(30_000);
        try (SftpClient sftp = SftpClientFactory.instance().createSftpClient(session)) {
          use(sftp);
        }
      }
    }
  }

  private void use(SftpClient sftp) throws IOException {
    String text = "0123456789".repeat(10_000);
    sftp.mkdir("/in");
    try (OutputStream out = sftp.write("/in/part")) {
      out.write(text.getBytes(UTF_8));
    }
    sftp.rename("/in/part", "/in/whole");
    sftp.setStat("/in/whole", new SftpClient.Attributes().perms(0640));

    assertThat(path("in/whole")).hasContent(text);
    assertThat(process.stat("in/whole").mode()).isEqualTo(Mode.of(0640));
    assertThat(sftp.readEntries("/in"))
        .extracting(SftpClient.DirEntry::getFilename)
        .contains("whole")
        .doesNotContain("part");
    try (InputStream in = sftp.read("/roots")) {
      assertThat(in).hasContent("read only");
    }
    assertThat(catchThrowableOfType(SftpException.class, () -> sftp.write("/roots")).getStatus())
        .isEqualTo(SftpConstants.SSH_FX_PERMISSION_DENIED);
    sftp.remove("/in/whole");
    assertThat(path("in")).isEmptyDirectory();
  }
}
