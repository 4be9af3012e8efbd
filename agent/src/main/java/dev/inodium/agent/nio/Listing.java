package dev.inodium.agent.nio;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.inodium.agent.jdk.JdkPaths;
import dev.inodium.agent.route.MountTable;
import dev.inodium.agent.route.Route;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.NoSuchElementException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The entries of a directory under the path that the program gave, with its mount points last. */
final class Listing implements DirectoryStream<Path> {
  private final Path directory;
  private final DirectoryStream<Path> inner;
  private final Filter<? super Path> filter;

  Listing(Path directory, DirectoryStream<Path> inner, Filter<? super Path> filter) {
    this.directory = directory;
    this.inner = inner;
    this.filter = filter;
  }

  @Override
  public Iterator<Path> iterator() {
    String above = Route.aboveMount(directory);
    Set<Path> points = new LinkedHashSet<>();
    if (above != null) {
      MountTable.mountPointsIn(above).forEach(name -> points.add(JdkPaths.path(name)));
    }
    Iterator<Path> entries = inner.iterator();
    Iterator<Path> mounted = points.iterator();
    return new Iterator<>() {
      private @Nullable Path next;

      @Override
      public boolean hasNext() {
        while (next == null && entries.hasNext()) {
          Path name = entries.next().getFileName();
          next = points.contains(name) ? null : ifAccepted(directory.resolve(name));
        }
        while (next == null && mounted.hasNext()) {
          Path point = directory.resolve(mounted.next());
          next = Files.exists(point, NOFOLLOW_LINKS) ? ifAccepted(point) : null;
        }
        return next != null;
      }

      @Override
      public Path next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        Path result = requireNonNull(next);
        next = null;
        return result;
      }
    };
  }

  private @Nullable Path ifAccepted(Path entry) {
    try {
      return filter.accept(entry) ? entry : null;
    } catch (IOException e) {
      throw new DirectoryIteratorException(e);
    }
  }

  @Override
  public void close() throws IOException {
    inner.close();
  }
}
