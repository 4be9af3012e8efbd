package dev.inodium.nio.path;

import dev.inodium.vfs.PathName;
import java.nio.file.Path;

/** Another file system, as part of which a view appears. The view hands out the host's objects. */
public interface Host extends Accounts {
  /** The host's path with these bytes. */
  Path path(PathName name);
}
