package dev.inodium.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.testing.Needs;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;

/** One run of the command inside the test's JVM. */
record Invocation(int status, String out, String err) {
  static Invocation of(String input, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new Streams(
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                new PrintWriter(out),
                new PrintWriter(err),
                false),
            arguments);
    return new Invocation(status, out.toString(), err.toString());
  }

  /** Skips the test loudly if the run was refused for want of the real kernel. */
  Invocation onHost() {
    if (status == Main.CANNOT_RUN && err.contains("host backend")) {
      throw Needs.unmet(err.strip());
    }
    return this;
  }
}
