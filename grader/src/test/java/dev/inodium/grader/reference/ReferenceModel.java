package dev.inodium.grader.reference;

import static dev.inodium.vfs.FileType.DIRECTORY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;

import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import java.util.ArrayList;
import java.util.List;

/** A complete model of what the grader asks, written plainly and with nothing of the kernel's. */
public final class ReferenceModel implements UnixSystem {
  Timespec now = new Timespec(1_000_000, 0);
  final Inode root = new Inode(this, DIRECTORY, 0755, 0, 0);
  final List<Task> tasks = new ArrayList<>();
  long inodes;

  public ReferenceModel() {
    root.parent = root;
    root.links = 2;
    Task init = new Task(this);
    for (int fd = 0; fd <= 2; fd++) {
      init.install(new OpenFile(new Inode(this, FileType.CHARACTER_DEVICE, 0, 0, 0), O_RDWR));
    }
  }

  @Override
  public UnixProcess init() {
    return tasks.get(0);
  }

  @Override
  public Timespec tick() {
    now = new Timespec(now.sec() + 1, 0);
    return now;
  }

  @Override
  public void close() {}
}
