package dev.inodium.grader.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.conformance.Backend;
import dev.inodium.grader.protocol.Server;
import dev.inodium.shell.text.PipedLines;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;

/** The main class of the JVM in which a Java submission runs. It speaks the line protocol. */
public final class ModelServer {
  /** Asks whether the model is a provider, answered 1 or 0. Only this server is asked. */
  public static final String IS_PROVIDER = "provider()";

  /** Asks in the same way whether the model has loaded Inodium's own file system. */
  public static final String USES_INODIUM = "borrowed()";

  private ModelServer() {}

  /**
   * Takes the jar or folder, more class path, and the name of the model; the last two may be empty.
   */
  public static void main(String[] arguments) throws IOException {
    PrintStream answers = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    PipedLines requests = new PipedLines(System.in);
    // The model's own printing must not be taken for answers.
    System.setOut(System.err);
    System.setIn(InputStream.nullInputStream());
    ModelLoader loader;
    Backend model;
    try {
      loader = new ModelLoader(Path.of(arguments[0]), arguments[1]);
      model = loader.load(arguments[2]);
    } catch (ModelLoader.Unusable e) {
      System.err.println(e.getMessage());
      System.exit(2);
      return;
    }
    try (Server server = new Server(model, false)) {
      for (String line = requests.next(); line != null; line = requests.next()) {
        switch (line) {
          case IS_PROVIDER -> answers.println(model instanceof ProviderModel.Source ? 1 : 0);
          case USES_INODIUM -> answers.println(loader.hasLoadedInodium() ? 1 : 0);
          default -> server.answer(line).ifPresent(answers::println);
        }
      }
    }
  }
}
