package dev.inodium.kernel.tools.trace;

import static dev.inodium.vfs.Mode.S_ISGID;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.image.InodeImage;
import dev.inodium.kernel.image.Metadata;
import dev.inodium.kernel.image.VolumeImage;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.XattrFlags;
import dev.inodium.vfs.notation.Call;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes the calls that build an image in an empty system, so that a trace that began with a
 * snapshot can be replayed. Times are left out.
 */
public final class RebuildScript {
  private static final int FD = 3;
  private static final PathName ROOT = PathName.of("/");

  private final List<Call> calls = new ArrayList<>();
  private final List<Call> lastCalls = new ArrayList<>();

  private RebuildScript() {}

  /** The options with which a file system must start, to be filled. */
  public static MountOptions writable(MountOptions options) {
    return options.withFlags(options.flags().without(MS_RDONLY));
  }

  public static List<Call> callsFor(List<VolumeImage> volumes) {
    RebuildScript script = new RebuildScript();
    List<PathName[]> paths = new ArrayList<>();
    for (VolumeImage volume : volumes) {
      PathName root =
          volume.coveredVolume() < 0
              ? ROOT
              : paths.get(volume.coveredVolume())[volume.coveredInode()];
      if (volume.coveredVolume() >= 0) {
        script.add("mount", root, writable(volume.options()));
      }
      paths.add(script.fill(volume.inodes(), root));
      if (volume.options().flags().has(MS_RDONLY)) {
        script.lastCalls.add(Call.of("remount", root, volume.options().flags()));
      }
    }
    script.calls.addAll(script.lastCalls);
    return script.calls;
  }

  private PathName[] fill(List<InodeImage> inodes, PathName root) {
    PathName[] paths = new PathName[inodes.size()];
    paths[0] = root;
    setMetadata(inodes.get(0), root, 0755, false);
    for (int i = 0; i < inodes.size(); i++) {
      for (InodeImage.Name name : inodes.get(i).names()) {
        PathName path = paths[i].resolve(PathName.of(name.name()));
        if (paths[name.index()] != null) {
          add("link", paths[name.index()], path);
        } else {
          paths[name.index()] = path;
          create(
              inodes.get(name.index()),
              path,
              (inodes.get(i).metadata().mode() & S_ISGID.bits()) != 0);
        }
      }
    }
    return paths;
  }

  private void create(InodeImage inode, PathName path, boolean inSetgidDirectory) {
    int mode = inode.metadata().mode() & 0755;
    FileData data = inode.data();
    if (data != null) {
      add("creat", path, Mode.of(mode));
      write(data);
      add("close", FD);
    } else if (inode.type() == FileType.DIRECTORY) {
      add("mkdir", path, Mode.of(mode));
    } else if (inode.type() == FileType.SYMLINK) {
      add("symlink", inode.target(), path);
    } else {
      add(
          "mknod",
          path,
          Mode.of(inode.type(), mode),
          inode.device().major(),
          inode.device().minor());
    }
    setMetadata(inode, path, mode, inSetgidDirectory);
  }

  private void write(FileData data) {
    long end = 0;
    for (long start = data.nextData(0); start < data.size(); start = data.nextData(end)) {
      end = start + Math.min(data.nextHole(start) - start, 1 << 20);
      ByteBuffer bytes = ByteBuffer.allocate((int) (end - start));
      data.read(start, bytes, bytes.capacity());
      calls.add(
          start == 0
              ? Call.of("write", FD, Bytes.readFrom(bytes.flip()))
              : Call.of("pwrite", FD, Bytes.readFrom(bytes.flip()), start));
      if (end == data.size()) {
        return;
      }
    }
    if (data.size() > 0) {
      add("ftruncate", FD, data.size());
    }
  }

  private void setMetadata(InodeImage inode, PathName path, int presentMode, boolean hasInherited) {
    Metadata wanted = inode.metadata();
    if (wanted.uid() != 0 || wanted.gid() != 0 || hasInherited) {
      add("lchown", path, wanted.uid(), wanted.gid());
    }
    if (inode.type() != FileType.SYMLINK && (wanted.mode() != presentMode || hasInherited)) {
      add("chmod", path, Mode.of(wanted.mode()));
    }
    wanted.xattrs().forEach((name, value) -> add("setxattr", path, name, value, XattrFlags.NONE));
  }

  private void add(String name, Object... arguments) {
    calls.add(Call.of(name, arguments));
  }
}
