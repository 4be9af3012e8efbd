package dev.inodium.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;

/** What the shell does with piped input. Output and complaints share one text, as after 2>&1. */
record Piped(int status, String text) {
  static Piped run(String... lines) throws IOException {
    return run(false, String.join("\n", lines).getBytes(UTF_8));
  }

  static Piped run(boolean empty, byte[] input) throws IOException {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    return new Piped(
        new Shell(out, out, empty).read(new ByteArrayInputStream(input)), text.toString());
  }
}
