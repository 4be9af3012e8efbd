package dev.inodium.kernel.tools.saved;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.image.InodeImage;
import dev.inodium.kernel.image.VolumeImage;
import dev.inodium.vfs.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Copies an image's directories, files and links to a new directory, for looking at with other
 * tools. Owners and modes stay behind, so that anyone can delete the copy.
 */
final class PlainCopy {
  private final List<String> leftOut = new ArrayList<>();

  private PlainCopy() {}

  /** What this machine cannot hold is listed in {@code left-out.txt}, beside the directory. */
  static void write(List<VolumeImage> volumes, Path directory) throws IOException {
    PlainCopy copy = new PlainCopy();
    List<@Nullable Path[]> paths = new ArrayList<>();
    for (int v = 0; v < volumes.size(); v++) {
      VolumeImage volume = volumes.get(v);
      @Nullable Path[] made = new Path[volume.inodes().size()];
      made[0] =
          v == 0
              ? Files.createDirectory(directory)
              : paths.get(volume.coveredVolume())[volume.coveredInode()];
      paths.add(made);
      for (int i = 0; i < made.length; i++) {
        Path parent = made[i];
        if (parent != null && !isCovered(volumes, v, i)) {
          for (InodeImage.Name name : volume.inodes().get(i).names()) {
            made[name.index()] =
                copy.add(
                    parent, name.name(), volume.inodes().get(name.index()), made[name.index()]);
          }
        }
      }
    }
    if (!copy.leftOut.isEmpty()) {
      Files.write(directory.resolveSibling("left-out.txt"), copy.leftOut);
    }
  }

  private static boolean isCovered(List<VolumeImage> volumes, int volume, int inode) {
    return volumes.stream()
        .anyMatch(other -> other.coveredVolume() == volume && other.coveredInode() == inode);
  }

  /** Returns where the inode is now. */
  private @Nullable Path add(Path parent, Bytes name, InodeImage inode, @Nullable Path existing)
      throws IOException {
    try {
      Path path = parent.resolve(name.text());
      if (!parent.equals(path.getParent()) || !Bytes.of(name.text()).equals(name)) {
        throw new FileSystemException(null, null, "this machine has no such name");
      }
      FileData data = inode.data();
      if (data != null) {
        return existing != null ? Files.createLink(path, existing) : writeFile(path, data);
      }
      return switch (inode.type()) {
        case DIRECTORY -> Files.createDirectory(path);
        case SYMLINK ->
            Files.createSymbolicLink(
                path, path.getFileSystem().getPath(inode.target().bytes().text()));
        default -> throw new FileSystemException(null, null, "it is a " + inode.type().shortName());
      };
    } catch (FileSystemException | InvalidPathException | UnsupportedOperationException e) {
      leftOut.add(name + " in " + parent + ": " + e.getMessage());
      return existing;
    }
  }

  private static Path writeFile(Path path, FileData data) throws IOException {
    try (SeekableByteChannel out = Files.newByteChannel(path, CREATE_NEW, WRITE)) {
      for (long at = data.nextData(0); at < data.size(); ) {
        int count = (int) Math.min(FileData.PAGE_SIZE, data.size() - at);
        writePart(out, data, at, count);
        at = data.nextData(at + count);
      }
      if (out.size() < data.size()) {
        writePart(out, data, data.size() - 1, 1);
      }
    }
    return path;
  }

  private static void writePart(SeekableByteChannel out, FileData data, long at, int count)
      throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(count);
    data.read(at, bytes, count);
    out.position(at);
    for (bytes.flip(); bytes.hasRemaining(); ) {
      out.write(bytes);
    }
  }
}
