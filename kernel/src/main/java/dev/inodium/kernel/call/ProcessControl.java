package dev.inodium.kernel.call;

import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENAMETOOLONG;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ETXTBSY;
import static dev.inodium.vfs.MountFlags.MS_NOEXEC;
import static dev.inodium.vfs.Resource.RLIMIT_FSIZE;

import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.access.SetId;
import dev.inodium.kernel.inode.Attributes;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.ModeBits;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.path.Walk;
import dev.inodium.kernel.path.Walker;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Resource;
import java.nio.ByteBuffer;

/** The calls on a process's directories and limits, and exec. */
public final class ProcessControl {
  /** Linux's {@code fs.nr_open}, which serves here as the hard limit on descriptors. */
  private static final int MOST_DESCRIPTORS = 1 << 20;

  private final Attributes attributes;
  private final Walker walker;

  public ProcessControl(Attributes attributes, Walker walker) {
    this.attributes = attributes;
    this.walker = walker;
  }

  /** See chdir(2). */
  public void chdir(Task task, Entry entry) throws ErrnoException {
    task.setWorkingDirectory(searchable(task, entry));
  }

  /** See chroot(2). */
  public void chroot(Task task, PathName path) throws ErrnoException {
    Directory directory = searchable(task, walker.toTarget(task, path));
    Permissions.requirePrivilege(task.credentials(), "change its root directory");
    task.setRoot(directory);
  }

  private static Directory searchable(Task task, Entry entry) throws ErrnoException {
    Directory directory = Walk.requireDirectory(entry);
    Permissions.require(task.credentials(), entry, Permissions.EXECUTE);
    return directory;
  }

  /** The kernel keeps a directory, not a path, so the path is found by climbing. See getcwd(3). */
  public Bytes getcwd(Task task) throws ErrnoException {
    if (task.workingDirectory().isRemoved()) {
      throw ENOENT.because("the working directory has been removed");
    }
    byte[] path = new byte[PathName.PATH_MAX - 1];
    int start = path.length;
    Directory root = task.root();
    for (Directory at = task.workingDirectory().bottommost(root); at != root; ) {
      Directory parent = at.parent();
      if (parent == null) {
        throw ENOENT.because("the working directory is outside the process's root");
      }
      Bytes name = at.entry().name();
      start -= name.length() + 1;
      if (start < 0) {
        throw ENAMETOOLONG.because("the path has more than " + path.length + " bytes");
      }
      ByteBuffer.wrap(path, start, name.length() + 1).put((byte) '/').put(name.asBuffer());
      at = parent.bottommost(root);
    }
    return start == path.length ? Bytes.of("/") : Bytes.copyOf(path, start, path.length);
  }

  /** See umask(2). */
  public Mode umask(Task task, Mode mask) {
    Mode old = Mode.of(task.umask());
    task.setUmask(mask.bits() & ModeBits.PERMISSIONS);
    return old;
  }

  /**
   * Descriptors and record locks survive it, apart from what close-on-exec takes. See execve(2).
   */
  public void execve(Task task, PathName path) throws ErrnoException {
    Entry entry = walker.toTarget(task, path);
    if (!(entry.inode() instanceof RegularFile program)) {
      throw EACCES.because(entry + " is not a regular file");
    }
    requireMountAllowsExec(entry);
    Permissions.require(task.credentials(), entry, Permissions.EXECUTE);
    if (program.writers() > 0) {
      throw ETXTBSY.because(entry + " is open for writing");
    }
    attributes.accessed(program);
    task.setCredentials(SetId.afterExec(task.credentials(), program));
    task.descriptors().closeForExec();
  }

  static void requireMountAllowsExec(Entry entry) throws ErrnoException {
    if (entry.inode().volume().has(MS_NOEXEC)) {
      throw EACCES.because("the file system is mounted noexec");
    }
  }

  /** Lowering a limit takes nothing away that the process has. See setrlimit(2). */
  public void setrlimit(Task task, Resource resource, long limit) throws ErrnoException {
    if (resource == RLIMIT_FSIZE) {
      task.setFileSizeLimit(limit);
    } else if (limit < 0 || limit > MOST_DESCRIPTORS) {
      throw EINVAL.because("the hard limit is " + MOST_DESCRIPTORS);
    } else {
      task.descriptors().setLimit((int) limit);
    }
  }

  public long getrlimit(Task task, Resource resource) {
    return resource == RLIMIT_FSIZE ? task.fileSizeLimit() : task.descriptors().limit();
  }
}
