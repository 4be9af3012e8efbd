package dev.inodium.grader.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;

/**
 * The files that one student has handed in.
 *
 * @param label names its row and its report, and no other's
 */
public record HandIn(String label, Student student, List<Part> parts) {
  /**
   * A folder, whose contents count, or a file with the name that the student gave it.
   *
   * @param upload greater for a later one, or 0 if the order is not known
   */
  record Part(Path path, String name, long upload) {
    Part(Path path, String name) {
      this(path, name, 0);
    }
  }

  /** A folder, an archive or a single file that is one model. */
  public static HandIn of(Path path) {
    return new HandIn(
        path.toString(),
        Student.UNKNOWN,
        List.of(new Part(path, String.valueOf(path.getFileName()))));
  }

  /** Changes with any of its files. */
  public String digest() throws IOException {
    MessageDigest digest = sha256();
    try (OutputStream out = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
      out.write((label + student).getBytes(UTF_8));
      for (Part part : parts) {
        Path root = part.path().toRealPath();
        try (Stream<Path> all = Files.walk(root)) {
          for (Path file : all.sorted().toList()) {
            out.write(("\0" + part.name() + "/" + root.relativize(file) + "\0").getBytes(UTF_8));
            if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
              try (InputStream in = Files.newInputStream(file)) {
                out.write((Files.size(file) + "\0").getBytes(UTF_8));
                IOUtils.copyLarge(in, out, 0, Archives.MOST_BYTES);
              }
            }
          }
        }
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  public static String digestOf(String text) {
    return HexFormat.of().formatHex(sha256().digest(text.getBytes(UTF_8)));
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has it", e);
    }
  }
}
