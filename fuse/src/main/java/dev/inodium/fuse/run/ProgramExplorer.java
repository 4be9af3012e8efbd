package dev.inodium.fuse.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.inodium.fuse.server.Caching;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.explore.Acknowledgements;
import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.FaultSweep;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.kernel.tools.trace.CallSite;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Puts a command through the explorers, with a shell command as the check. */
public final class ProgramExplorer {
  private static final int LINES_SHOWN = 10;

  /** A program's verdict. Its message is all that there is to say. */
  @SuppressWarnings(
      "OverrideThrowableToString") // Reports print this, and a class name would be noise.
  private static final class Failed extends Exception {
    private static final long serialVersionUID = 1;

    Failed(String message) {
      super(message, null, false, false);
    }

    @Override
    public String toString() {
      return String.valueOf(getMessage());
    }
  }

  /** How the command of a sweep's run ended, for the check that follows in the same thread. */
  private record Ran(int status, List<String> printed) {}

  private final Scenario<Session> scenario;
  private final List<String> command;
  private final String check;
  private final Duration timeout;
  private final AtomicBoolean hasChecked = new AtomicBoolean();

  /** The time limit is for each check, and for each run of a sweep. */
  public ProgramExplorer(
      Runner runner, Snapshot start, List<String> command, String check, Duration timeout) {
    this.scenario =
        Scenario.<Session, Session>through(
                process -> new Session(runner, process), session -> session)
            .startingFrom(start);
    this.command = command;
    this.check = check;
    this.timeout = timeout;
  }

  /**
   * Records the command once, with the JVM's standard input and error.
   *
   * @throws AssertionError for a state that fails the check
   */
  public Exploration crash(
      CrashModel model, boolean hasFaults, Consumer<CrashExplorer<?>> options) {
    CrashExplorer<Session> explorer = scenario.crashes(model);
    options.accept(explorer);
    try {
      return explorer.explore(
          (session, promised) -> record(session, model, hasFaults, promised),
          (session, promised) -> check(session, promised.all(), List.of()));
    } catch (AssertionError e) {
      throw unlessRefused(
          e,
          "The workload changed no file",
          "the command changed no file in its working directory, so no crash can harm it");
    }
  }

  private static AssertionError unlessRefused(
      AssertionError verdict, String refusal, String words) {
    if (verdict.getCause() instanceof CannotRun cannot) {
      throw cannot;
    }
    if (String.valueOf(verdict.getMessage()).startsWith(refusal)) {
      throw new CannotRun(
          words
              + ". Only that directory is in memory: give it relative paths, and its files with"
              + " --from");
    }
    return verdict;
  }

  private void record(
      Session session, CrashModel model, boolean hasFaults, Acknowledgements promised)
      throws IOException, InterruptedException {
    Workspace workspace = session.attach(hasFaults ? Caching.FOR_FAULTS : Caching.FULL);
    session.isKilled = model == CrashModel.PROCESS_KILL;
    AtomicInteger lines = new AtomicInteger();
    AtomicInteger beforeLastChange = new AtomicInteger();
    AtomicBoolean changedMidLine = new AtomicBoolean();
    Workspace.Ending ending;
    try (Terminal terminal = new Terminal()) {
      Output output =
          new Output(
              line -> {
                promised.add(line);
                lines.incrementAndGet();
              },
              terminal);
      // A line that was printed before a call can be read by the time that call gets here.
      session
          .observations()
          .follow(
              () -> {
                output.drain();
                beforeLastChange.set(lines.get());
                changedMidLine.compareAndSet(false, output.hasUnfinishedLine());
              });
      ProcessBuilder program =
          workspace.program(command).inheritIO().redirectOutput(terminal.device);
      program
          .environment()
          .putAll(Map.of("TERM", "dumb", "NO_COLOR", "1", "PAGER", "cat", "GIT_PAGER", "cat"));
      ending = workspace.run(program::start, output, null);
      if (!output.isWithinLimits()) {
        throw new CannotRun(
            "the command prints more than "
                + Output.limits()
                + ", and each line is an acknowledgement; send the rest elsewhere");
      }
    }
    if (ending.status() != 0 && !hasFaults) {
      throw new CannotRun(
          "the command exits with status " + ending.status() + " without any crash");
    }
    if (ending.leftChildren()) {
      session.addGap("the command left processes running, which were killed");
    }
    if (changedMidLine.get()) {
      session.addGap(
          "files changed while a line of output was unfinished, and it counts as printed only at"
              + " its end");
    }
    if (lines.get() > 1 && beforeLastChange.get() == 0) {
      session.addGap(
          "all "
              + lines
              + " lines of output came after the last change, so if the command holds its output"
              + " back, its acknowledgements were checked too late");
    }
  }

  /**
   * Runs the command once for each call, with the given standard input.
   *
   * @throws AssertionError for a run that fails the check
   */
  public Exploration sweep(byte[] input, Consumer<FaultSweep<?>> options) {
    // The descriptors are the server's, and a program that ends leaks none.
    FaultSweep<Session> explorer = scenario.faultSweep().allowLeaks();
    options.accept(explorer);
    Map<Thread, Ran> last = new ConcurrentHashMap<>();
    try {
      return explorer.explore(
          session -> runOnce(session, input, last),
          (session, succeeded) -> {
            Ran ran = requireNonNull(last.get(Thread.currentThread()));
            check(session, ran.printed, List.of(Integer.toString(ran.status)));
          });
    } catch (AssertionError e) {
      if (String.valueOf(e.getMessage()).startsWith("Without any fault, the workload failed")) {
        throw new CannotRun("the command fails without any fault: " + e.getCause());
      }
      if (String.valueOf(e.getMessage()).contains("among those chosen")) {
        throw new CannotRun(
            "none of the command's calls in its working directory is among those of --on, and can"
                + " give the errors of --errors");
      }
      throw unlessRefused(
          e,
          "the workload made no call",
          "the command made no call to fail in its working directory");
    }
  }

  private void runOnce(Session session, byte[] input, Map<Thread, Ran> last)
      throws IOException, InterruptedException, Failed {
    Workspace workspace = session.attach(Caching.FOR_FAULTS);
    List<String> printed = new ArrayList<>();
    Path errors = workspace.keeper.errorFile();
    ProcessBuilder program =
        workspace
            .program(command)
            .redirectInput(Files.write(workspace.keeper.inputFile(), input).toFile())
            .redirectError(errors.toFile());
    Workspace.Ending ending = workspace.run(program::start, new Output(printed::add), timeout);
    last.put(Thread.currentThread(), new Ran(ending.status(), printed));
    if (ending.timedOut()) {
      throw new AssertionError("it had not ended after " + seconds());
    }
    if (ending.status() != 0) {
      try (InputStream in = Files.newInputStream(errors)) {
        throw new Failed(
            "exit status "
                + ending.status()
                + shown(new String(in.readNBytes(4096), UTF_8).lines().toList()));
      }
    }
  }

  /** A check with an argument gets it as {@code $1} and as {@code INODIUM_STATUS}. */
  private void check(Session session, List<String> input, List<String> status)
      throws IOException, InterruptedException, Failed {
    Workspace workspace = session.attach(Caching.FULL);
    Output.Start shell =
        workspace.check(
            check,
            status,
            status.isEmpty() ? Map.of() : Map.of("INODIUM_STATUS", status.get(0)),
            input.isEmpty()
                ? Path.of("/dev/null")
                : Files.write(workspace.keeper.inputFile(), input));
    List<String> printed = new ArrayList<>();
    Workspace.Ending ending = workspace.run(shell, new Output(printed::add), timeout);
    if (!hasChecked.getAndSet(true) && (ending.status() == 126 || ending.status() == 127)) {
      throw new CannotRun(
          "the check cannot be started. It runs among the files in memory, so give a script of your"
              + " own its absolute path"
              + shown(printed));
    }
    if (ending.timedOut() || ending.status() != 0) {
      throw new Failed(
          (ending.timedOut()
                  ? "it had not ended after " + seconds()
                  : "exit status " + ending.status())
              + shown(printed));
    }
  }

  private String seconds() {
    return timeout.toMillis() / 1000.0 + " s; --timeout sets that limit";
  }

  private static String shown(List<String> lines) {
    return lines.subList(Math.max(0, lines.size() - LINES_SHOWN), lines.size()).stream()
        .map(line -> "\n  | " + CallSite.abridged(line))
        .collect(Collectors.joining());
  }
}
