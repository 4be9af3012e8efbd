package dev.inodium.conformance.laws;

import static dev.inodium.vfs.Errno.EPERM;
import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.conformance.Backend;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;

/** Wrong kernels, each the emulator behind an interceptor with one mistake. */
enum PlantedBug implements Interceptor {
  DUP_COPIES_THE_OFFSET {
    @Override
    Result answer(UnixProcess p, Call call) throws ErrnoException {
      if (call.name().equals("dup")) {
        int fd = call.argument(0, Integer.class);
        for (TreeEntry entry : p.system().dump()) {
          if (entry.stat().type() == FileType.REGULAR && entry.stat().isSameFile(p.fstat(fd))) {
            long offset = p.lseek(fd, 0, SEEK_CUR);
            int copy = p.open(entry.path(), p.fcntlGetFl(fd), Mode.of(0));
            p.lseek(copy, offset, SEEK_SET);
            return new Result.Success(copy);
          }
        }
      }
      return call.invoke(p);
    }
  },
  STICKY_BIT_IS_IGNORED {
    @Override
    Result answer(UnixProcess p, Call call) throws ErrnoException {
      Result result = call.invoke(p);
      if (result instanceof Result.Failure failure
          && failure.errno() == EPERM
          && call.name().matches("unlink|rmdir|rename")) {
        return call.invoke(p.system().init());
      }
      return result;
    }
  },
  APPEND_ONLY_SEEKS_AT_OPEN {
    @Override
    Result answer(UnixProcess p, Call call) throws ErrnoException {
      if (!call.name().equals("write")) {
        return call.invoke(p);
      }
      int fd = call.argument(0, Integer.class);
      OpenFlags flags = p.fcntlGetFl(fd);
      if (!flags.has(O_APPEND) || p.fstat(fd).type() != FileType.REGULAR) {
        return call.invoke(p);
      }
      p.fcntlSetFl(fd, flags.without(O_APPEND));
      Result result = call.invoke(p);
      p.fcntlSetFl(fd, flags);
      return result;
    }
  },
  MKDIR_IGNORES_THE_UMASK {
    @Override
    Result answer(UnixProcess p, Call call) throws ErrnoException {
      Mode umask = call.name().equals("mkdir") ? p.umask(0) : null;
      Result result = call.invoke(p);
      if (umask != null) {
        p.umask(umask);
      }
      return result;
    }
  },
  UNLINK_EMPTIES_AN_OPEN_FILE {
    @Override
    Result answer(UnixProcess p, Call call) throws ErrnoException {
      if (call.name().equals("unlink")
          && p.lstat(call.paths().get(0)).type() == FileType.REGULAR
          && p.lstat(call.paths().get(0)).nlink() == 1) {
        p.truncate(call.paths().get(0), 0);
      }
      return call.invoke(p);
    }
  },
  RENAME_REMOVES_ITS_TARGET_FIRST {
    @Override
    Result answer(UnixProcess p, Call call) {
      if (call.name().equals("rename")) {
        Call.of("unlink", call.paths().get(1)).invoke(p);
      }
      return call.invoke(p);
    }
  },
  UNLOCK_RELEASES_THE_WHOLE_FILE {
    @Override
    Result answer(UnixProcess p, Call call) {
      Result result = call.invoke(p);
      if (call.name().equals("F_SETLK")
          && result.equals(Result.ZERO)
          && call.argument(1, LockRequest.class).type() == F_UNLCK) {
        return call.withArgument(1, LockRequest.of(F_UNLCK, 0, 0)).invoke(p);
      }
      return result;
    }
  };

  abstract Result answer(UnixProcess process, Call call) throws ErrnoException;

  @Override
  public Result intercept(UnixProcess process, Call call) {
    try {
      return answer(process, call);
    } catch (ErrnoException notTheCaseForThisBug) {
      return call.invoke(process);
    }
  }

  Backend backend() {
    return config -> around(Backend.emulator().boot(config));
  }
}
