package dev.inodium.vfs;

/**
 * The base class for a model of your own. It is the system and its process 1 at once, and answers
 * ENOSYS to everything: override the calls that you have, in the forms that take a {@link
 * PathName}. To add processes, return another {@link UnixProcess} from {@link #fork}.
 */
public abstract class AbstractModel implements UnixSystem, UnixProcess {
  /** For subclasses, which start with an empty root directory. */
  protected AbstractModel() {}

  @Override
  public UnixProcess init() {
    return this;
  }

  @Override
  public UnixSystem system() {
    return this;
  }

  @Override
  public int pid() {
    return 1;
  }

  /** Falls back on {@code stat}, which is right for a model without symbolic links. */
  @Override
  public Stat lstat(PathName path) throws ErrnoException {
    try {
      return UnixProcess.super.lstat(path);
    } catch (ErrnoException e) {
      if (e.errno() != Errno.ENOSYS) {
        throw e;
      }
      return stat(path);
    }
  }

  @Override
  public void close() {}
}
