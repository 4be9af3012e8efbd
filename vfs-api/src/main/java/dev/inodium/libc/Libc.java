package dev.inodium.libc;

import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;
import static dev.inodium.vfs.Resource.RLIMIT_NOFILE;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.UnixProcess;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * The C library of one process, on any backend: the streams of {@link Stdio}, and directories,
 * walks, paths, temporary files and accounts.
 *
 * <p>It is the process's user-space memory, so make one for a process, and use it from one thread
 * at a time.
 */
public final class Libc extends Stdio {
  private final Map<DirStream, DirBuffer> directories = new HashMap<>();
  private final TempNames tempNames;

  private Libc(UnixProcess process, OptionalLong seed) {
    super(process);
    tempNames = new TempNames(process, seed);
  }

  private Libc(UnixProcess child, Libc parent) {
    super(child, parent);
    tempNames = parent.tempNames.inChild(child);
    parent.directories.forEach((stream, state) -> directories.put(stream, state.copy()));
  }

  /**
   * The library of a program that has just started. Temporary names are seeded from {@code
   * /dev/urandom}, and so by the kernel's seed, or with 0 if there is no such device.
   */
  public static Libc of(UnixProcess process) {
    return new Libc(process, OptionalLong.empty());
  }

  /** As {@link #of(UnixProcess)}, with this seed for temporary names. */
  public static Libc of(UnixProcess process, long seed) {
    return new Libc(process, OptionalLong.of(seed));
  }

  /** The process, for system calls. */
  public UnixProcess process() {
    return process;
  }

  /**
   * Forks the process, and returns the child's library: a copy of this one, with whatever its
   * streams have not written yet.
   */
  public Libc fork() throws ErrnoException {
    return new Libc(noting(process::fork), this);
  }

  /** Flushes every stream and ends the process. */
  public void exit() throws ErrnoException {
    streams.finish();
    _exit();
  }

  /** Ends the process. What its streams have buffered is lost. */
  public void _exit() throws ErrnoException {
    streams.forget();
    directories.clear();
    doing(process::exit);
  }

  /** Opens a directory for reading. */
  public DirStream opendir(PathName path) throws ErrnoException {
    return attach(noting(() -> DirBuffer.open(process, AT_FDCWD, path)));
  }

  /** See {@link #opendir(PathName)}. */
  public DirStream opendir(String path) throws ErrnoException {
    return opendir(PathName.of(path));
  }

  /** Takes over a descriptor of a directory, and marks it close-on-exec. */
  public DirStream fdopendir(int fd) throws ErrnoException {
    doing(
        () -> {
          if (process.fstat(fd).type() != FileType.DIRECTORY) {
            throw ENOTDIR.because("descriptor " + fd + " is not of a directory").in("fdopendir");
          }
          process.fcntlSetFd(fd, true);
        });
    return attach(new DirBuffer(fd));
  }

  private DirStream attach(DirBuffer state) {
    DirStream stream = new DirStream();
    directories.put(stream, state);
    return stream;
  }

  private DirBuffer buffer(DirStream stream) {
    DirBuffer state = directories.get(stream);
    if (state == null) {
      throw new IllegalStateException(
          "the directory stream is not open in process " + process.pid());
    }
    return state;
  }

  /** The next entry, {@code .} and {@code ..} among them; empty at the end. */
  public Optional<DirEntry> readdir(DirStream stream) throws ErrnoException {
    return noting(() -> buffer(stream).read(process));
  }

  /** Starts again, and sees the directory as it is now. */
  public void rewinddir(DirStream stream) throws ErrnoException {
    seekdir(stream, 0);
  }

  /** The position, which means something only to {@link #seekdir}. */
  public long telldir(DirStream stream) {
    return buffer(stream).tell();
  }

  /** Returns to a position. */
  public void seekdir(DirStream stream, long position) throws ErrnoException {
    doing(() -> buffer(stream).seek(process, position));
  }

  /** The stream's descriptor. */
  public int dirfd(DirStream stream) {
    return buffer(stream).fd;
  }

  /** Closes the stream and its descriptor. */
  public void closedir(DirStream stream) throws ErrnoException {
    int fd = dirfd(stream);
    directories.remove(stream);
    doing(() -> process.close(fd));
  }

  /** As {@link #nftw} without flags, but a link that leads nowhere is {@link FtwType#FTW_NS}. */
  public int ftw(String path, FtwVisitor visitor, int descriptors) throws ErrnoException {
    return nftw(
        path,
        entry ->
            visitor.visit(
                entry.type() == FtwType.FTW_SLN
                    ? new FtwEntry(
                        entry.path(), Optional.empty(), FtwType.FTW_NS, entry.base(), entry.level())
                    : entry),
        descriptors,
        FtwFlags.NONE);
  }

  /**
   * Calls the visitor for the path and all below it, with at most so many directories open, and
   * returns 0 or what the visitor stopped it with. Following links, it enters each directory once.
   */
  public int nftw(PathName path, FtwVisitor visitor, int descriptors, FtwFlags flags)
      throws ErrnoException {
    return noting(() -> new FileTreeWalk(process, visitor, descriptors, flags).walk(path));
  }

  /** See {@link #nftw(PathName, FtwVisitor, int, FtwFlags)}. */
  public int nftw(String path, FtwVisitor visitor, int descriptors, FtwFlags flags)
      throws ErrnoException {
    return nftw(PathName.of(path), visitor, descriptors, flags);
  }

  /** Removes a name, or an empty directory. */
  public void remove(PathName path) throws ErrnoException {
    doing(
        () -> {
          try {
            process.unlink(path);
          } catch (ErrnoException e) {
            if (e.errno() != EISDIR) {
              throw e;
            }
            process.rmdir(path);
          }
        });
  }

  /** See {@link #remove(PathName)}. */
  public void remove(String path) throws ErrnoException {
    remove(PathName.of(path));
  }

  /** The absolute path of an existing file, without links, {@code .} or {@code ..}. */
  public PathName realpath(PathName path) throws ErrnoException {
    return noting(() -> RealPath.of(process, path));
  }

  /** See {@link #realpath(PathName)}. */
  public String realpath(String path) throws ErrnoException {
    return realpath(PathName.of(path)).toString();
  }

  /** The path without its last name, by the text alone. */
  public static String dirname(String path) {
    int slash = path.lastIndexOf('/', lengthWithoutSlashes(path) - 1);
    if (!path.startsWith("/") && slash < 0) {
      return ".";
    }
    int length = lengthWithoutSlashes(path.substring(0, slash + 1));
    // POSIX lets exactly two leading slashes mean something, so glibc keeps them.
    return length > 0
        ? path.substring(0, length)
        : path.startsWith("//") && !path.startsWith("///") ? "//" : "/";
  }

  /** The last name of the path, by the text alone, as in {@code <libgen.h>}. */
  public static String basename(String path) {
    int length = lengthWithoutSlashes(path);
    return path.isEmpty()
        ? "."
        : length == 0 ? "/" : path.substring(path.lastIndexOf('/', length - 1) + 1, length);
  }

  private static int lengthWithoutSlashes(String path) {
    int length = path.length();
    while (length > 0 && path.charAt(length - 1) == '/') {
      length--;
    }
    return length;
  }

  /** Sets the access and modification times to now, as C's null argument does. */
  public void utime(String path) throws ErrnoException {
    doing(() -> process.utimensat(AT_FDCWD, PathName.of(path), Times.NOW, AtFlags.NONE));
  }

  /** Sets the access and modification times, in seconds since 1970. */
  public void utime(String path, long atime, long mtime) throws ErrnoException {
    setTimes(path, new Timespec(atime, 0), new Timespec(mtime, 0));
  }

  /** Sets the access and modification times, to the microsecond. */
  public void utimes(String path, Instant atime, Instant mtime) throws ErrnoException {
    setTimes(path, microseconds(atime), microseconds(mtime));
  }

  private static Timespec microseconds(Instant time) {
    return Timespec.of(time.truncatedTo(ChronoUnit.MICROS));
  }

  private void setTimes(String path, Timespec atime, Timespec mtime) throws ErrnoException {
    doing(
        () ->
            process.utimensat(AT_FDCWD, PathName.of(path), new Times(atime, mtime), AtFlags.NONE));
  }

  /** How many descriptors the process may have. */
  public int getdtablesize() throws ErrnoException {
    long limit = noting(() -> process.getrlimit(RLIMIT_NOFILE));
    return limit < 0 || limit > Integer.MAX_VALUE ? Integer.MAX_VALUE : (int) limit;
  }

  /**
   * Creates and opens a file of mode 0600, named as the template with its final XXXXXX replaced.
   */
  public TempFile mkstemp(String template) throws ErrnoException {
    return noting(
        () ->
            tempNames.claim(
                "mkstemp",
                template,
                name ->
                    new TempFile(process.open(name, O_RDWR.or(O_CREAT).or(O_EXCL), 0600), name)));
  }

  /** As {@link #mkstemp}, but makes a directory of mode 0700, and returns its name. */
  public String mkdtemp(String template) throws ErrnoException {
    return noting(
        () ->
            tempNames.claim(
                "mkdtemp",
                template,
                name -> {
                  process.mkdir(name, 0700);
                  return name;
                }));
  }

  /** A stream, in mode w+, on a file in {@code /tmp} that has no name. */
  public FileStream tmpfile() throws ErrnoException {
    int fd;
    try {
      fd = process.open("/tmp", O_RDWR.or(O_TMPFILE).or(O_EXCL), 0600);
    } catch (ErrnoException e) {
      TempFile named = mkstemp("/tmp/tmpfXXXXXX");
      remove(named.path());
      fd = named.fd();
    }
    return fdopen(fd, "w+");
  }

  /** A name in {@code /tmp} that is free at this moment, which is why {@link #mkstemp} is safer. */
  public String tmpnam() throws ErrnoException {
    doing(() -> process.stat("/tmp/"));
    return noting(
        () ->
            tempNames.claim(
                "tmpnam",
                "/tmp/fileXXXXXX",
                name -> {
                  try {
                    process.lstat(name);
                  } catch (ErrnoException e) {
                    if (e.errno() == ENOENT) {
                      return name;
                    }
                    throw e;
                  }
                  throw EEXIST.because("every name that was tried is taken").in("tmpnam");
                }));
  }

  /** The first user of this name in {@code /etc/passwd}. */
  public Optional<Passwd> getpwnam(String name) throws ErrnoException {
    return Accounts.users(this).filter(user -> user.name().equals(name)).findFirst();
  }

  /** The first user with this id in {@code /etc/passwd}. */
  public Optional<Passwd> getpwuid(int uid) throws ErrnoException {
    return Accounts.users(this).filter(user -> user.uid() == uid).findFirst();
  }

  /** The first group of this name in {@code /etc/group}. */
  public Optional<Group> getgrnam(String name) throws ErrnoException {
    return Accounts.groups(this).filter(group -> group.name().equals(name)).findFirst();
  }

  /** The first group with this id in {@code /etc/group}. */
  public Optional<Group> getgrgid(int gid) throws ErrnoException {
    return Accounts.groups(this).filter(group -> group.gid() == gid).findFirst();
  }

  /** The given group, and those that {@code /etc/group} lists the user in. */
  public List<Integer> getgrouplist(String user, int gid) throws ErrnoException {
    return Stream.concat(
            Stream.of(gid),
            Accounts.groups(this).filter(group -> group.members().contains(user)).map(Group::gid))
        .distinct()
        .toList();
  }
}
