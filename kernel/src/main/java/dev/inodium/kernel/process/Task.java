package dev.inodium.kernel.process;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.file.Caller;
import dev.inodium.kernel.file.DescriptorTable;
import dev.inodium.kernel.file.Services;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Namespace;
import dev.inodium.vfs.ProcessCalls;

/** The kernel's side of a process: its ids, its two directories, its descriptors and its limits. */
public final class Task implements Caller {
  /** The pid of the kernel's own process, through which it looks at the whole tree. */
  public static final int OBSERVER = 0;

  private final int pid;
  private final Namespace names;
  private final DescriptorTable descriptors;
  private Credentials credentials = Credentials.root();
  private Directory root;
  private Directory workingDirectory;
  private int umask = 022;
  private long fileSizeLimit = ProcessCalls.RLIM_INFINITY;
  private boolean alive = true;

  Task(int pid, Services services, Directory root, Directory workingDirectory) {
    this.pid = pid;
    this.names = services.tree().names();
    this.root = root;
    this.workingDirectory = workingDirectory;
    this.descriptors = new DescriptorTable(this, services.memory());
    names.hold(root.entry());
    names.hold(workingDirectory.entry());
  }

  void inherit(Task parent) {
    credentials = parent.credentials.with(parent.credentials.user(), parent.credentials.group());
    umask = parent.umask;
    fileSizeLimit = parent.fileSizeLimit;
    descriptors.inherit(parent.descriptors);
  }

  void end() {
    alive = false;
    descriptors.discard();
    names.release(root.entry());
    names.release(workingDirectory.entry());
  }

  @Override
  public int pid() {
    return pid;
  }

  public boolean isAlive() {
    return alive;
  }

  public DescriptorTable descriptors() {
    return descriptors;
  }

  @Override
  public Credentials credentials() {
    return credentials;
  }

  public void setCredentials(Credentials credentials) {
    this.credentials = credentials;
  }

  public Directory root() {
    return root;
  }

  public void setRoot(Directory directory) {
    root = swap(root, directory);
  }

  public Directory workingDirectory() {
    return workingDirectory;
  }

  public void setWorkingDirectory(Directory directory) {
    workingDirectory = swap(workingDirectory, directory);
  }

  private Directory swap(Directory old, Directory directory) {
    names.hold(directory.entry());
    names.release(old.entry());
    return directory;
  }

  public int umask() {
    return umask;
  }

  public void setUmask(int umask) {
    this.umask = umask;
  }

  @Override
  public long fileSizeLimit() {
    return fileSizeLimit;
  }

  public void setFileSizeLimit(long limit) {
    fileSizeLimit = limit;
  }

  @Override
  public boolean obeysMandatoryLocks() {
    return pid != OBSERVER;
  }
}
