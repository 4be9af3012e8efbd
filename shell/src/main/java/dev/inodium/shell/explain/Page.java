package dev.inodium.shell.explain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.inodium.vfs.notation.Script;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One self-contained page that steps through frames. */
public final class Page {
  private static final int LONGEST_LISTED = 120;

  private Page() {}

  /** The whole page. It loads nothing, and its policy lets no script run but its own. */
  public static String html(String title, List<Frame> frames) {
    StringBuilder listing = new StringBuilder();
    StringBuilder steps = new StringBuilder();
    List<String> listed =
        Shortening.apart(
            frames.stream()
                .map(frame -> frame.statement().map(Script.Statement::text).orElse("(start)"))
                .toList(),
            LONGEST_LISTED);
    for (int i = 0; i < frames.size(); i++) {
      Frame frame = frames.get(i);
      listing
          .append("<li><a href=\"#")
          .append(i)
          .append("\">")
          .append(Escaping.escape(listed.get(i)))
          .append("</a></li>\n");
      steps
          .append(i == 0 ? "<section>" : "<section hidden>")
          .append(FrameRenderer.html(frame))
          .append("</section>\n");
    }
    String script = resource("page.js");
    Map<String, CharSequence> parts =
        Map.of(
            "title",
            Escaping.escape(title),
            "styles",
            FrameRenderer.styles() + resource("page.css"),
            "script",
            script,
            "hash",
            sha256(script),
            "listing",
            listing,
            "steps",
            steps);
    // In one pass, so that a user's text is never taken for a placeholder.
    return Pattern.compile("\\{\\{(\\w+)}}")
        .matcher(resource("page.html"))
        .replaceAll(found -> Matcher.quoteReplacement(String.valueOf(parts.get(found.group(1)))));
  }

  static String resource(String name) {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String sha256(String text) {
    try {
      return Base64.getEncoder()
          .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new LinkageError("every JDK has SHA-256", e);
    }
  }
}
