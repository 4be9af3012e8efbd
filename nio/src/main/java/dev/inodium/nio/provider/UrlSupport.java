package dev.inodium.nio.provider;

import dev.inodium.nio.path.InodiumPath;
import dev.inodium.nio.path.Uris;
import java.net.InetAddress;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.net.spi.URLStreamHandlerProvider;
import org.jspecify.annotations.Nullable;

/** Makes {@code inodium:} URLs known to the JDK. */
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
      return new UrlConnection(url);
    }

    /** The name is no host, so comparing URLs must not look it up. */
    @Override
    protected @Nullable InetAddress getHostAddress(URL url) {
      return null;
    }
  }
}
