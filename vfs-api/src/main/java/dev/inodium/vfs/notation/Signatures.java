package dev.inodium.vfs.notation;

import static dev.inodium.vfs.FlockFlags.LOCK_UN;
import static dev.inodium.vfs.notation.Scalars.ACCESS_FLAGS;
import static dev.inodium.vfs.notation.Scalars.AT_FLAGS;
import static dev.inodium.vfs.notation.Scalars.COUNT;
import static dev.inodium.vfs.notation.Scalars.DATA;
import static dev.inodium.vfs.notation.Scalars.DIRFD;
import static dev.inodium.vfs.notation.Scalars.FD;
import static dev.inodium.vfs.notation.Scalars.FD_FLAGS;
import static dev.inodium.vfs.notation.Scalars.ID;
import static dev.inodium.vfs.notation.Scalars.LENGTH;
import static dev.inodium.vfs.notation.Scalars.MODE;
import static dev.inodium.vfs.notation.Scalars.MOUNT_FLAGS;
import static dev.inodium.vfs.notation.Scalars.OFFSET;
import static dev.inodium.vfs.notation.Scalars.OPEN_FLAGS;
import static dev.inodium.vfs.notation.Scalars.PATH;
import static dev.inodium.vfs.notation.Scalars.RIGHTS;
import static dev.inodium.vfs.notation.Scalars.STATUS_FLAGS;
import static dev.inodium.vfs.notation.Scalars.WHENCE;
import static dev.inodium.vfs.notation.Scalars.XATTR_FLAGS;
import static dev.inodium.vfs.notation.Scalars.XATTR_NAME;
import static dev.inodium.vfs.notation.Structures.CONFIG;
import static dev.inodium.vfs.notation.Structures.GROUPS;
import static dev.inodium.vfs.notation.Structures.LOCK;
import static dev.inodium.vfs.notation.Structures.MOUNT_OPTIONS;
import static dev.inodium.vfs.notation.Structures.TIMES;

import dev.inodium.vfs.FallocateFlags;
import dev.inodium.vfs.FlockFlags;
import dev.inodium.vfs.LockfCommand;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.RenameFlags;
import dev.inodium.vfs.Resource;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The table of all calls. A line here is all that parsing, printing and intercepting a call need.
 */
final class Signatures {
  private static final Map<String, Signature> BY_NAME = new LinkedHashMap<>();
  private static final Map<Method, Signature> BY_METHOD = new HashMap<>();

  static {
    files();
    descriptors();
    names();
    status();
    processes();
    extras();
  }

  private Signatures() {}

  static @Nullable Signature named(String name) {
    return BY_NAME.get(name);
  }

  static @Nullable Signature of(Method method) {
    return BY_METHOD.get(method);
  }

  static Collection<Signature> all() {
    return Collections.unmodifiableCollection(BY_NAME.values());
  }

  private static void files() {
    call("open", PATH, OPEN_FLAGS, MODE.orElse(Mode.of(0)));
    call("openat", DIRFD, PATH, OPEN_FLAGS, MODE.orElse(Mode.of(0)));
    call("creat", PATH, MODE);
    call("close", FD);
    call("read", FD, COUNT);
    call("pread", FD, COUNT, OFFSET);
    call("write", FD, DATA);
    call("pwrite", FD, DATA, OFFSET);
    call("lseek", FD, OFFSET, WHENCE);
    call("truncate", PATH, LENGTH);
    call("ftruncate", FD, LENGTH);
    call(
        "fallocate",
        FD,
        Scalars.flags(FallocateFlags.class, FallocateFlags.NONE).named("mode"),
        OFFSET,
        LENGTH);
    call("fsync", FD);
    call("fdatasync", FD);
    call("sync");
  }

  private static void descriptors() {
    call("dup", FD);
    call("dup2", FD, FD.named("newfd"));
    call("dup3", FD, FD.named("newfd"), STATUS_FLAGS);
    call("pipe2", STATUS_FLAGS);
    call("isatty", FD);
    alias("F_DUPFD", "fcntlDupFd", FD, FD.named("lowest").orElse(0));
    alias("F_DUPFD_CLOEXEC", "fcntlDupFdCloexec", FD, FD.named("lowest").orElse(0));
    alias("F_GETFD", "fcntlGetFd", FD);
    alias("F_SETFD", "fcntlSetFd", FD, FD_FLAGS);
    alias("F_GETFL", "fcntlGetFl", FD);
    alias("F_SETFL", "fcntlSetFl", FD, STATUS_FLAGS);
    alias("F_GETLK", "fcntlGetLk", FD, LOCK);
    alias("F_SETLK", "fcntlSetLk", FD, LOCK);
    alias("F_SETLKW", "fcntlSetLkW", FD, LOCK);
    alias("F_OFD_GETLK", "fcntlOfdGetLk", FD, LOCK);
    alias("F_OFD_SETLK", "fcntlOfdSetLk", FD, LOCK);
    alias("F_OFD_SETLKW", "fcntlOfdSetLkW", FD, LOCK);
    call("flock", FD, Scalars.flags(FlockFlags.class, LOCK_UN).named("operation"));
    call("lockf", FD, Scalars.choice("command", LockfCommand.class), LENGTH);
  }

  private static void names() {
    Parameter<PathName> newPath = PATH.named("newpath");
    Parameter<Integer> newDirfd = DIRFD.named("newdirfd");
    Parameter<Integer> major =
        new Parameter<>(
            "major",
            Integer.class,
            value -> (int) Scalars.ranged(value, 0, 0xfff),
            String::valueOf);
    Parameter<Integer> minor =
        new Parameter<>(
            "minor",
            Integer.class,
            value -> (int) Scalars.ranged(value, 0, 0xfffff),
            String::valueOf);
    call("mkdir", PATH, MODE);
    call("mkdirat", DIRFD, PATH, MODE);
    call("rmdir", PATH);
    call("mknod", PATH, MODE.named("type|mode"), major, minor);
    call("mknodat", DIRFD, PATH, MODE.named("type|mode"), major, minor);
    call("mkfifo", PATH, MODE);
    call("link", PATH, newPath);
    call("linkat", DIRFD, PATH, newDirfd, newPath, AT_FLAGS);
    call("unlink", PATH);
    call("unlinkat", DIRFD, PATH, AT_FLAGS);
    call("symlink", PATH.named("target"), PATH);
    call("symlinkat", PATH.named("target"), DIRFD, PATH);
    call("readlink", PATH);
    call("readlinkat", DIRFD, PATH);
    call("rename", PATH, newPath);
    call("renameat", DIRFD, PATH, newDirfd, newPath);
    call(
        "renameat2",
        DIRFD,
        PATH,
        newDirfd,
        newPath,
        Scalars.flags(RenameFlags.class, RenameFlags.NONE));
    call("getdents", FD, COUNT);
    call("mount", PATH, MOUNT_OPTIONS.orElse(MountOptions.DEFAULT));
    call("remount", PATH, MOUNT_FLAGS);
    call("umount", PATH);
  }

  private static void status() {
    Parameter<Integer> uid = ID.named("uid");
    Parameter<Integer> gid = ID.named("gid");
    call("stat", PATH);
    call("lstat", PATH);
    call("fstat", FD);
    call("fstatat", DIRFD, PATH, AT_FLAGS);
    call("statvfs", PATH);
    call("fstatvfs", FD);
    call("access", PATH, RIGHTS);
    call("faccessat", DIRFD, PATH, RIGHTS, ACCESS_FLAGS);
    call("chmod", PATH, MODE);
    call("fchmod", FD, MODE);
    call("fchmodat", DIRFD, PATH, MODE);
    call("chown", PATH, uid, gid);
    call("lchown", PATH, uid, gid);
    call("fchown", FD, uid, gid);
    call("fchownat", DIRFD, PATH, uid, gid, AT_FLAGS);
    call("utimensat", DIRFD, PATH, TIMES, AT_FLAGS);
    call("futimens", FD, TIMES);
    call("setxattr", PATH, XATTR_NAME, DATA.named("value"), XATTR_FLAGS);
    call("fsetxattr", FD, XATTR_NAME, DATA.named("value"), XATTR_FLAGS);
    call("getxattr", PATH, XATTR_NAME);
    call("fgetxattr", FD, XATTR_NAME);
    call("listxattr", PATH);
    call("flistxattr", FD);
    call("removexattr", PATH, XATTR_NAME);
    call("fremovexattr", FD, XATTR_NAME);
  }

  private static void processes() {
    Parameter<Resource> resource = Scalars.choice("resource", Resource.class);
    call("fork");
    call("execve", PATH);
    call("exit");
    call("umask", MODE.named("mask"));
    call("chdir", PATH);
    call("fchdir", FD);
    call("chroot", PATH);
    call("getcwd");
    call("setuid", ID.named("uid"));
    call("setgid", ID.named("gid"));
    call("setresuid", ID.named("real"), ID.named("effective"), ID.named("saved"));
    call("setresgid", ID.named("real"), ID.named("effective"), ID.named("saved"));
    call("setgroups", GROUPS);
    call("getresuid");
    call("getresgid");
    call("getgroups");
    call("setrlimit", resource, LENGTH.named("soft"));
    call("getrlimit", resource);
  }

  /** What is no system call, and other ways to show a status. */
  private static void extras() {
    BY_NAME.put("boot", new Signature("boot", null, List.of(CONFIG)));
    call("listdir", PATH);
    call("resume");
    alias("times", "lstat", PATH);
    alias("ftimes", "fstat", FD);
    alias("statx", "fstatat", DIRFD, PATH, AT_FLAGS);
    add("dump", UnixSystem.class, "dump");
    add("tick", UnixSystem.class, "tick");
    add("ttyin", UnixSystem.class, "typeAtTerminal", DATA);
    add("ttyout", UnixSystem.class, "takeTerminalOutput");
  }

  private static void call(String name, Parameter<?>... parameters) {
    alias(name, name, parameters);
  }

  private static void alias(String name, String method, Parameter<?>... parameters) {
    add(name, UnixProcess.class, method, parameters);
  }

  private static void add(
      String name, Class<?> owner, String methodName, Parameter<?>... parameters) {
    Class<?>[] types = new Class<?>[parameters.length];
    Arrays.setAll(types, i -> parameters[i].declaredType());
    try {
      Method method = owner.getMethod(methodName, types);
      Signature signature = new Signature(name, method, List.of(parameters));
      BY_NAME.put(name, signature);
      BY_METHOD.putIfAbsent(method, signature);
    } catch (NoSuchMethodException e) {
      throw new LinkageError("the table of calls does not match " + owner, e);
    }
  }
}
