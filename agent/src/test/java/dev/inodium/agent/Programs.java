package dev.inodium.agent;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.mockito.Mockito;

/** What {@link PackagedJarIT} runs in JVMs of their own. */
final class Programs {
  private Programs() {}

  /** Knows nothing of Inodium. */
  static final class Plain {
    public static void main(String[] arguments) throws IOException {
      File old = File.createTempFile("old", null);
      old.deleteOnExit();
      Path newer =
          Files.copy(
              Files.writeString(old.toPath(), "text"),
              Files.createTempDirectory("new").resolve("copy"));
      System.out.println(Files.readString(newer) + " in " + Files.getFileStore(newer).name());
    }
  }

  @SuppressWarnings("DirectInvocationOnMock") // It stands for the code under test.
  static final class Mocking {
    public static void main(String[] arguments) throws IOException {
      File mocked = Mockito.mock(File.class);
      Mockito.when(mocked.length()).thenReturn(7L);
      // Mocking a class has the JVM transform it again.
      Object unused =
          List.of(Mockito.mock(RandomAccessFile.class), Mockito.mock(FileOutputStream.class));
      try (Mount mount = Mount.fresh();
          RandomAccessFile file = new RandomAccessFile(mount.path() + "/file", "rw")) {
        file.setLength(mocked.length());
        System.out.println(
            Mockito.spy(new File(mount.path() + "/file")).length()
                + " at "
                + file.getFilePointer());
      }
    }
  }

  static final class Mounting {
    public static void main(String[] arguments) throws IOException {
      try (Mount mount = Mount.at(Path.of(arguments[0]))) {
        mount.path().resolve("file").toFile().deleteOnExit();
        System.out.println("mounted");
      }
    }
  }

  static final class Spawning {
    public static void main(String[] command) throws Exception {
      new ProcessBuilder(command).inheritIO().start().waitFor();
    }
  }

  static final class LoadingALibrary {
    public static void main(String[] arguments) throws IOException {
      String name = System.mapLibraryName("prefs");
      System.load(
          Files.copy(
                  Path.of(System.getProperty("java.home"), "lib", name),
                  Files.createTempDirectory("lib").resolve(name))
              .toString());
      System.out.println("loaded");
    }
  }
}
