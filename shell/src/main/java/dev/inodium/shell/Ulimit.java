package dev.inodium.shell;

import static dev.inodium.vfs.Resource.RLIMIT_FSIZE;
import static dev.inodium.vfs.Resource.RLIMIT_NOFILE;

import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.ProcessCalls;
import dev.inodium.vfs.Resource;

/** Shows or sets a soft limit: of descriptors, or as in sh by default of a file's size. */
final class Ulimit {
  private static final int BLOCK = 512;

  private Ulimit() {}

  static void run(CommandRun program) throws ErrnoException {
    Resource resource = program.has('n') ? RLIMIT_NOFILE : RLIMIT_FSIZE;
    int unit = program.has('n') ? 1 : BLOCK;
    if (program.operands.isEmpty()) {
      long limit = program.process.getrlimit(resource);
      program.print(
          (limit == ProcessCalls.RLIM_INFINITY
                  ? "unlimited"
                  : Long.toUnsignedString(Long.divideUnsigned(limit, unit)))
              + "\n");
      return;
    }
    if (program.operands.size() > 1) {
      throw program.misuse("extra operand " + CommandRun.quoted(program.operands.get(1)));
    }
    String wanted = program.operands.get(0);
    if (!wanted.matches("\\d{1,15}|unlimited")) {
      throw program.misuse("bad number: " + wanted);
    }
    program.process.setrlimit(
        resource,
        wanted.equals("unlimited") ? ProcessCalls.RLIM_INFINITY : Long.parseLong(wanted) * unit);
  }
}
