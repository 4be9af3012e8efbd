package dev.inodium.kernel.call;

import static dev.inodium.vfs.Errno.E2BIG;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENODATA;
import static dev.inodium.vfs.Errno.EOPNOTSUPP;
import static dev.inodium.vfs.Errno.EPERM;
import static dev.inodium.vfs.Errno.ERANGE;
import static dev.inodium.vfs.XattrFlags.XATTR_CREATE;
import static dev.inodium.vfs.XattrFlags.XATTR_REPLACE;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.inode.Attributes;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.ModeBits;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.inode.Volume;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.XattrFlags;
import java.util.List;

/**
 * The calls on extended attributes, in the {@code user} and {@code trusted} namespaces. See
 * xattr(7).
 */
public final class ExtendedAttributes {
  private static final Bytes USER = Bytes.of("user.");
  private static final Bytes TRUSTED = Bytes.of("trusted.");
  private static final int MAX_NAME = 255;
  private static final int MAX_VALUE = 65536;

  /** Finds the file, which Linux does only after it has checked the other arguments. */
  public interface Target {
    Entry find() throws ErrnoException;
  }

  private final Attributes attributes;
  private final Volume pipes;

  public ExtendedAttributes(Attributes attributes, Volume pipes) {
    this.attributes = attributes;
    this.pipes = pipes;
  }

  public void set(Task task, Target target, Bytes name, Bytes value, XattrFlags flags)
      throws ErrnoException {
    Arguments.requireOnly(flags, XATTR_CREATE.or(XATTR_REPLACE));
    requireValid(name);
    if (value.length() > MAX_VALUE) {
      throw E2BIG.because("a value has at most " + MAX_VALUE + " bytes");
    }
    Entry entry = reach(task, target, name, Permissions.WRITE);
    attributes.requireRoomForXattr(entry.inode(), name, value);
    if (flags.has(XATTR_CREATE) && entry.inode().xattrs().containsKey(name)) {
      throw EEXIST.because(entry + " has the attribute already");
    }
    if (flags.has(XATTR_REPLACE)) {
      require(entry, name);
    }
    attributes.setXattr(entry, name, value);
  }

  public Bytes get(Task task, Target target, Bytes name) throws ErrnoException {
    requireValid(name);
    return require(reach(task, target, name, Permissions.READ), name);
  }

  public void remove(Task task, Target target, Bytes name) throws ErrnoException {
    requireValid(name);
    Entry entry = reach(task, target, name, Permissions.WRITE);
    require(entry, name);
    attributes.setXattr(entry, name, null);
  }

  /** It needs no right to the file. */
  public List<Bytes> list(Task task, Entry entry) throws ErrnoException {
    List<Bytes> names =
        entry.inode().xattrs().keySet().stream()
            .filter(name -> task.credentials().isPrivileged() || !name.startsWith(TRUSTED))
            .toList();
    if (names.stream().mapToLong(name -> name.length() + 1L).sum() > MAX_VALUE) {
      throw E2BIG.because("the names take more than " + MAX_VALUE + " bytes");
    }
    return names;
  }

  private static void requireValid(Bytes name) throws ErrnoException {
    if (name.indexOf((byte) 0) >= 0) {
      throw new IllegalArgumentException("the name of an attribute cannot contain a NUL byte");
    }
    if (name.isEmpty() || name.length() > MAX_NAME) {
      throw ERANGE.because("a name has 1 to " + MAX_NAME + " bytes");
    }
  }

  private Entry reach(Task task, Target target, Bytes name, int right) throws ErrnoException {
    Entry entry = target.find();
    if (right == Permissions.WRITE) {
      entry.inode().volume().requireWritable();
    }
    requirePermission(task.credentials(), entry, name, right);
    if (entry.inode().volume() == pipes || !(name.startsWith(USER) || name.startsWith(TRUSTED))) {
      throw EOPNOTSUPP.because("the file system has no such namespace of attributes");
    }
    if (name.equals(USER) || name.equals(TRUSTED)) {
      throw EINVAL.because("the name is only a namespace");
    }
    return entry;
  }

  private static void requirePermission(Credentials who, Entry entry, Bytes name, int right)
      throws ErrnoException {
    Inode inode = entry.inode();
    Errno refusal = right == Permissions.WRITE ? EPERM : ENODATA;
    if (name.startsWith(TRUSTED) && !who.isPrivileged()) {
      throw refusal.because("trusted attributes are for root");
    }
    if (name.startsWith(USER)) {
      // On other kinds, the mode bits do not say who may use space.
      if (!(inode instanceof RegularFile || inode instanceof Directory)) {
        throw refusal.because("only regular files and directories have user attributes");
      }
      if (right == Permissions.WRITE
          && inode instanceof Directory
          && inode.hasMode(ModeBits.STICKY)) {
        Permissions.requireOwner(who, entry, "set attributes on a sticky directory");
      }
    }
    Permissions.require(who, entry, right);
  }

  private static Bytes require(Entry entry, Bytes name) throws ErrnoException {
    Bytes value = entry.inode().xattrs().get(name);
    if (value == null) {
      throw ENODATA.because(entry + " has no attribute " + name);
    }
    return value;
  }
}
