package dev.inodium.kernel.tools.saved;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.image.VolumeImage;
import dev.inodium.kernel.inode.Images;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.tools.trace.CallSite;
import dev.inodium.kernel.tools.trace.RebuildScript;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A failing state as a script that rebuilds its files, with the facts that its check needs in
 * comments. Time stamps and inode numbers are left out.
 *
 * @param kernel has the files
 * @param facts what had been acknowledged, or how the workload ended
 */
public record SavedState(Kernel kernel, List<String> facts) {
  private static final String SCRIPT = "state.vfs";
  private static final String FIRST_LINE = "# Inodium saved state, format 1";
  private static final String FACT = "# fact: ";
  private static final String LAST_LINE = "# end of the saved state";

  /** A larger script is read line by line, so that its size has no limit. */
  private static final int READ_WHOLE = 16 << 20;

  /** Writes a new folder in the directory, with the script and a plain copy of the files. */
  public Path saveIn(Path directory, SystemConfig config) throws IOException {
    Path folder = newFolder(Files.createDirectories(directory));
    List<VolumeImage> image = Images.capture(Internals.of(kernel).volumes());
    try (Writer out = Files.newBufferedWriter(folder.resolve(SCRIPT))) {
      out.write(FIRST_LINE + "\n");
      for (String fact : facts) {
        out.write(FACT + Bytes.of(fact) + "\n");
      }
      MountOptions root = RebuildScript.writable(image.get(0).options());
      out.write(Call.of("boot", config.withStandardLayout(false).withRoot(root)) + "\n");
      for (Call call : RebuildScript.callsFor(image)) {
        out.write(call + "\n");
      }
      out.write(LAST_LINE + "\n");
    }
    PlainCopy.write(image, folder.resolve("files"));
    return folder;
  }

  private static Path newFolder(Path directory) throws IOException {
    int number = 1;
    while (true) {
      try {
        return Files.createDirectory(directory.resolve("state-" + number));
      } catch (FileAlreadyExistsException taken) {
        number++;
      }
    }
  }

  /**
   * Reads the folder that {@link #saveIn} wrote, or its script.
   *
   * @throws IllegalArgumentException if it is no saved state, or not a whole one
   */
  public static SavedState read(Path saved, Reboot reboot) {
    Path file = Files.isDirectory(saved) ? saved.resolve(SCRIPT) : saved;
    Reader reader = new Reader(file.toString(), reboot);
    try {
      if (Files.size(file) <= READ_WHOLE) {
        try (InputStream in = Files.newInputStream(file)) {
          for (Script.Line line : Script.read(reader.name, in).lines()) {
            reader.accept(line);
          }
        }
      } else {
        try (BufferedReader in = Files.newBufferedReader(file)) {
          int number = 0;
          for (String line = in.readLine(); line != null; line = in.readLine()) {
            reader.accept(Script.parseLine(reader.name, ++number, line.replace("\ufeff", "")));
          }
        }
      }
    } catch (NoSuchFileException e) {
      throw new IllegalArgumentException(
          "there is no " + file + "; give the folder that a failure's message names", e);
    } catch (ScriptException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file + ": " + e, e);
    }
    return reader.finish();
  }

  private static final class Reader {
    final String name;
    private final Reboot reboot;
    private final List<String> facts = new ArrayList<>();
    private @Nullable Kernel kernel;
    private boolean hasBegun;
    private boolean hasEnded;

    Reader(String name, Reboot reboot) {
      this.name = name;
      this.reboot = reboot;
    }

    void accept(Script.Line line) throws ScriptException {
      if (line instanceof Script.Remark remark) {
        String text = remark.text().strip();
        hasBegun |= text.equals(FIRST_LINE);
        hasEnded |= text.equals(LAST_LINE);
        if (text.startsWith(FACT)) {
          // A fact is written as a script writes any bytes, so any call that takes some reads it.
          Script.Line read =
              Script.parseLine(
                  name, facts.size() + 2, "ttyin(" + text.substring(FACT.length()) + ")");
          facts.add(((Script.Statement) read).step().call().argument(0, Bytes.class).text());
        }
      } else if (line instanceof Script.Statement statement) {
        perform(statement.number(), statement.step().call());
      }
    }

    private void perform(int line, Call call) {
      if (!hasBegun || (kernel == null && !call.name().equals("boot"))) {
        throw notSaved();
      }
      if (kernel == null) {
        kernel = reboot.withRoot(call.argument(0, SystemConfig.class).root());
      } else if (call.invoke(kernel.init()) instanceof Result.Failure failure) {
        throw new IllegalArgumentException(
            name
                + ":"
                + line
                + ": "
                + CallSite.abridged(call)
                + " fails with "
                + failure.errno()
                + ", since "
                + failure.reason());
      }
    }

    SavedState finish() {
      if (!hasBegun) {
        throw notSaved();
      }
      if (kernel == null || !hasEnded) {
        throw new IllegalArgumentException(
            name + " is cut short: it lacks its last line, \"" + LAST_LINE + "\"");
      }
      return new SavedState(kernel, List.copyOf(facts));
    }

    private IllegalArgumentException notSaved() {
      return new IllegalArgumentException(
          name + " is no saved state, which begins with \"" + FIRST_LINE + "\" and a boot call");
    }
  }
}
