package dev.inodium.nio.attribute;

import dev.inodium.kernel.internal.RuntimeNotes.Deed;
import dev.inodium.nio.jdk.Quirks;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.UnixProcess;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;

/** The result of one stat call. Nothing is converted until it is asked for. */
public class BasicStatus implements BasicFileAttributes {
  final UnixProcess process;
  final Stat stat;

  public BasicStatus(UnixProcess process, Stat stat) {
    this.process = process;
    this.stat = stat;
  }

  @Override
  public FileTime lastModifiedTime() {
    return shown(stat.mtime());
  }

  @Override
  public FileTime lastAccessTime() {
    return shown(stat.atime());
  }

  @Override
  public FileTime creationTime() {
    return shown(Quirks.KNOWS_BIRTH_TIME ? stat.btime() : stat.mtime());
  }

  final FileTime shown(Timespec time) {
    Deed.READS_A_TIME_STAMP.noteFor(process);
    return FileTimes.of(time);
  }

  @Override
  public boolean isRegularFile() {
    return stat.type() == FileType.REGULAR;
  }

  @Override
  public boolean isDirectory() {
    return stat.type() == FileType.DIRECTORY;
  }

  @Override
  public boolean isSymbolicLink() {
    return stat.type() == FileType.SYMLINK;
  }

  @Override
  public boolean isOther() {
    return !isRegularFile() && !isDirectory() && !isSymbolicLink();
  }

  @Override
  public long size() {
    return stat.size();
  }

  @Override
  public Object fileKey() {
    return FileKey.of(process, stat);
  }
}
