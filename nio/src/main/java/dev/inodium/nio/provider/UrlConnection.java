package dev.inodium.nio.provider;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.nio.path.Uris;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads an {@code inodium:} URL as the JDK reads a {@code file:} one, with the same header fields.
 * A directory reads as its sorted names.
 */
final class UrlConnection extends URLConnection {
  private static final Pattern UNESCAPED = Pattern.compile("[^\\w/%.:@&=+$,;~*'()!-]");
  private static final DateTimeFormatter HTTP_DATE =
      DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)
          .withZone(ZoneOffset.UTC);

  private @Nullable InputStream content;

  UrlConnection(URL url) {
    super(url);
  }

  private Path path() throws IOException {
    // A URL may hold characters that a URI has to escape.
    String escaped =
        UNESCAPED
            .matcher(url.getPath())
            .replaceAll(
                found -> HexFormat.of().withPrefix("%").formatHex(found.group().getBytes(UTF_8)));
    try {
      return InodiumProvider.INSTANCE.getPath(
          URI.create(Uris.SCHEME + "://" + url.getAuthority() + escaped));
    } catch (FileSystemNotFoundException | IllegalArgumentException e) {
      throw new FileNotFoundException(url + " (" + e.getMessage() + ")");
    }
  }

  /** Only checks that the file is there, so that asking for its length leaves nothing open. */
  @Override
  public void connect() throws IOException {
    if (!Files.isReadable(path())) {
      throw new FileNotFoundException(
          url + (Files.exists(path()) ? " (Permission denied)" : " (No such file or directory)"));
    }
    connected = true;
  }

  @Override
  public InputStream getInputStream() throws IOException {
    if (content == null) {
      connect();
      Path path = path();
      content =
          Files.isDirectory(path)
              ? listing(path)
              : new BufferedInputStream(Files.newInputStream(path));
    }
    return content;
  }

  private static InputStream listing(Path directory) throws IOException {
    try (Stream<Path> entries = Files.list(directory)) {
      return new ByteArrayInputStream(
          entries
              .map(entry -> entry.getFileName() + "\n")
              .sorted()
              .collect(Collectors.joining())
              .getBytes(UTF_8));
    }
  }

  /** In the JDK's order. */
  private Map<String, String> headers() {
    Map<String, String> headers = new LinkedHashMap<>();
    try {
      BasicFileAttributes file = Files.readAttributes(path(), BasicFileAttributes.class);
      String type = file.isDirectory() ? "text/plain" : guessContentTypeFromName(url.getPath());
      if (type != null) {
        headers.put("content-type", type);
      }
      if (!file.isDirectory()) {
        headers.put("content-length", Long.toString(file.size()));
        if (file.lastModifiedTime().toMillis() != 0) {
          headers.put("last-modified", HTTP_DATE.format(file.lastModifiedTime().toInstant()));
        }
      }
    } catch (IOException e) {
      // A file that is not there has no fields.
    }
    return headers;
  }

  @Override
  public Map<String, List<String>> getHeaderFields() {
    Map<String, List<String>> fields = new LinkedHashMap<>();
    headers().forEach((name, value) -> fields.put(name, List.of(value)));
    return Collections.unmodifiableMap(fields);
  }

  @Override
  public @Nullable String getHeaderField(@Nullable String name) {
    return name == null ? null : headers().get(name.toLowerCase(Locale.ROOT));
  }

  @Override
  public @Nullable String getHeaderField(int index) {
    return nth(headers().values(), index);
  }

  @Override
  public @Nullable String getHeaderFieldKey(int index) {
    return nth(headers().keySet(), index);
  }

  private static @Nullable String nth(Collection<String> all, int index) {
    return index < 0 ? null : all.stream().skip(index).findFirst().orElse(null);
  }

  @Override
  public long getContentLengthLong() {
    try {
      return Files.isDirectory(path()) ? listing(path()).available() : Files.size(path());
    } catch (IOException e) {
      return -1;
    }
  }

  @Override
  public long getLastModified() {
    try {
      return Files.getLastModifiedTime(path()).toMillis();
    } catch (IOException e) {
      return 0;
    }
  }

  @Override
  public String getContentType() {
    return headers().getOrDefault("content-type", "content/unknown");
  }
}
