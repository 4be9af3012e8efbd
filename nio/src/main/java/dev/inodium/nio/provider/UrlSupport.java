package dev.inodium.nio.provider;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.nio.path.InodiumPath;
import dev.inodium.nio.path.Uris;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.net.spi.URLStreamHandlerProvider;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Opens {@code inodium:} URLs as the JDK opens {@code file:} ones: a directory reads as its sorted
 * names.
 */
public final class UrlSupport extends URLStreamHandlerProvider {
  /** For {@link java.util.ServiceLoader}. */
  public UrlSupport() {}

  @Override
  public @Nullable URLStreamHandler createURLStreamHandler(String protocol) {
    return Uris.SCHEME.equals(protocol) ? new Handler() : null;
  }

  @SuppressWarnings("deprecation") // Its replacement needs Java 20.
  public static URL toUrl(InodiumPath path) {
    try {
      return new URL(null, path.toUri().toString(), new Handler());
    } catch (MalformedURLException e) {
      throw new IllegalArgumentException("cannot make a URL of " + path, e);
    }
  }

  private static final class Handler extends URLStreamHandler {
    @Override
    protected URLConnection openConnection(URL url) {
      return new Connection(url);
    }

    /** The name is no host, so comparing URLs must not look it up. */
    @Override
    protected @Nullable InetAddress getHostAddress(URL url) {
      return null;
    }
  }

  private static final class Connection extends URLConnection {
    private @Nullable InputStream content;

    Connection(URL url) {
      super(url);
    }

    private Path path() throws IOException {
      // A URL may hold characters that a URI has to escape.
      String escaped =
          Pattern.compile("[^\\w/%.:@&=+$,;~*'()!-]")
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

    @Override
    public long getContentLengthLong() {
      try {
        return Files.isDirectory(path()) ? listing(path()).available() : Files.size(path());
      } catch (IOException e) {
        return -1;
      }
    }

    @Override
    public @Nullable String getHeaderField(String name) {
      return switch (name.toLowerCase(Locale.ROOT)) {
        case "content-type" -> getContentType();
        case "content-length" -> {
          long length = getContentLengthLong();
          yield length < 0 ? null : Long.toString(length);
        }
        default -> null;
      };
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
      return url.getPath().endsWith("/")
          ? "text/plain"
          : Objects.requireNonNullElse(guessContentTypeFromName(url.getPath()), "content/unknown");
    }
  }
}
