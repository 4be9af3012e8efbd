package dev.inodium.kernel.file;

import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.EntryTable;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Whence;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A description of a directory. Its offset is 0 before {@code .}, 1 before {@code ..}, 2 before the
 * first entry, and then the position of the next entry to read.
 */
public final class OpenDirectory extends Description {
  private static final Bytes DOT = Bytes.of(".");
  private static final Bytes DOT_DOT = Bytes.of("..");

  private final Directory directory;
  private final Function<Directory, Listing> order;
  private @Nullable Listing listing;

  public OpenDirectory(
      Services services,
      Entry entry,
      OpenFlags flags,
      Credentials opener,
      Function<Directory, Listing> order) {
    super(services, entry, flags, opener);
    this.directory = (Directory) entry.inode();
    this.order = order;
  }

  @Override
  public <T> T read(Caller caller, ReadTarget<T> into, long at) throws ErrnoException {
    throw EISDIR.because("a directory is read with getdents");
  }

  @Override
  public long seek(long distance, Whence whence) throws ErrnoException {
    if (whence != SEEK_SET && whence != SEEK_CUR) {
      throw EINVAL.because("a directory has no end or holes to seek from");
    }
    return moveTo(whence == SEEK_CUR ? offset + distance : distance);
  }

  /** The next entries that fit in a buffer of this size. See getdents(2). */
  public List<DirEntry> next(int bufferSize) throws ErrnoException {
    if (directory.isRemoved()) {
      throw ENOENT.because("the directory has been removed");
    }
    noteAccess();
    if (offset == EntryTable.END_POSITION) {
      return List.of();
    }
    List<DirEntry> batch =
        new ArrayList<>(
            Math.max(0, Math.min(directory.entries().size() + 2, bufferSize / recordSize(DOT))));
    if (!fill(batch, bufferSize) && batch.isEmpty()) {
      throw EINVAL.because("the buffer is too small for the next entry");
    }
    return batch;
  }

  /** Adds entries until the end, and then returns true, or until one does not fit. */
  private boolean fill(List<DirEntry> batch, int bufferSize) {
    if (listing == null || offset < EntryTable.FIRST_POSITION) {
      listing = order.apply(directory);
    }
    Entry entry = listing.from(offset < EntryTable.FIRST_POSITION ? Long.MAX_VALUE : offset);
    long room = bufferSize;
    long position = positionOf(listing, entry);
    for (; offset < 2; offset++) {
      room -= recordSize(DOT_DOT);
      if (room < 0) {
        return false;
      }
      batch.add(
          offset == 0
              ? new DirEntry(DOT, FileType.DIRECTORY, directory.number(), 1)
              : new DirEntry(
                  DOT_DOT,
                  FileType.DIRECTORY,
                  Objects.requireNonNullElse(directory.parent(), directory).number(),
                  position));
    }
    while (entry != null && room >= recordSize(entry.name())) {
      Entry current = entry;
      room -= recordSize(current.name());
      entry = listing.after(current);
      position = positionOf(listing, entry);
      batch.add(
          new DirEntry(current.name(), current.inode().type(), current.inode().number(), position));
    }
    offset = position;
    return entry == null;
  }

  private static long positionOf(Listing listing, @Nullable Entry entry) {
    return entry == null ? EntryTable.END_POSITION : listing.positionOf(entry);
  }

  /** The size of a {@code linux_dirent64}. */
  private static int recordSize(Bytes name) {
    return (20 + name.length() + 7) & ~7;
  }
}
