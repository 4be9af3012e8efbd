package dev.inodium.cli;

import dev.inodium.kernel.explore.FaultSweep;
import dev.inodium.vfs.Errno;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code inodium sweep}. */
@Command(
    name = "sweep",
    description =
        "Run a program once for each call that it makes on its working directory, failing that"
            + " call, and check the files each time. The check gets the program's exit status as $1"
            + " and $INODIUM_STATUS.",
    footer = {
      "",
      "Example:",
      "  inodium sweep --from in --check '[ $1 != 0 ] || cmp a b' -- cp a b"
    })
final class SweepCommand implements Callable<Integer> {
  private final Streams streams;

  @Mixin private ProgramChecks checks = new ProgramChecks();

  @Option(
      names = "--errors",
      paramLabel = "ERRNO",
      split = ",",
      description = "Try each of these on each call that can give it. The default is EIO.")
  private List<Errno> errors = new ArrayList<>();

  @Option(names = "--on", paramLabel = "CALL", split = ",", description = "Fail only these calls.")
  private List<String> calls = new ArrayList<>();

  @Option(names = "--from-then-on", description = "Fail every later call too.")
  private boolean isLasting;

  @Option(names = "--evict", description = "After a failed fsync, reads give the old data.")
  private boolean evicts;

  @Option(names = "--sample", paramLabel = "N", description = "Fail only this many of the calls.")
  private int sample = Integer.MAX_VALUE;

  @Option(names = "--seed", paramLabel = "N", description = "Decides the sample. The default is 0.")
  private long seed;

  @Parameters(
      arity = "1..*",
      paramLabel = "COMMAND",
      description = "The program and its arguments.")
  private List<String> command = List.of();

  SweepCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws BadInput, IOException, InterruptedException {
    if (errors.contains(Errno.ENOSYS) || (isLasting && errors.contains(Errno.EINTR))) {
      throw new BadInput(
          "inodium: FUSE takes ENOSYS for a missing feature, and with EINTR from then on a program"
              + " that retries never ends; choose other --errors");
    }
    // Every run needs the same input. A pipe that stays open and empty must not hold the sweep up.
    Thread.sleep(streams.in().available() > 0 ? 0 : 100);
    byte[] input = streams.in().available() > 0 ? streams.in().readAllBytes() : new byte[0];
    int status = checks.explore(command, streams, program -> program.sweep(input, this::apply));
    streams.tell(
        "inodium: FUSE does not show locks, sync(2) or a directory's stat, so those calls were not"
            + " failed");
    return status;
  }

  private void apply(FaultSweep<?> sweep) {
    checks.apply(sweep.sample(sample, seed));
    if (!errors.isEmpty()) {
      sweep.errors(errors.get(0), errors.stream().skip(1).toArray(Errno[]::new));
    }
    if (!calls.isEmpty()) {
      sweep.on(calls.get(0), calls.stream().skip(1).toArray(String[]::new));
    }
    if (isLasting) {
      sweep.fromThenOn();
    }
    if (evicts) {
      sweep.evictAfterFailedSync();
    }
  }
}
