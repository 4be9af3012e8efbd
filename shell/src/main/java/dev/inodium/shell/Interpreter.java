package dev.inodium.shell;

import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;

import dev.inodium.libc.Libc;
import dev.inodium.libc.Passwd;
import dev.inodium.libc.text.ByteStrings;
import dev.inodium.shell.CommandLineParser.Pipeline;
import dev.inodium.shell.CommandLineParser.Redirection;
import dev.inodium.shell.CommandLineParser.Simple;
import dev.inodium.shell.CommandLineParser.Word;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One shell process. It runs commands as sh does: with fork, pipe2 and dup2. */
final class Interpreter {
  static final int NOT_FOUND = 127;
  private static final int SHELL_ERROR = 2;

  /** Redirections name 0 to 9, so the shell keeps its own descriptors above. */
  private static final int FIRST_PRIVATE_FD = 10;

  private static final int NONE = -1;
  private static final int DEEPEST_SU = 32;

  private final Job job;
  private ShellState login;
  private boolean exited;

  Interpreter(Job job, ShellState login) {
    this.job = job;
    this.login = login;
  }

  ShellState login() {
    return login;
  }

  /** Whether exit was asked of the outermost shell. */
  boolean hasExited() {
    return exited;
  }

  private UnixProcess process() {
    return job.process(login.pid());
  }

  void run(List<Pipeline> list) {
    for (Pipeline pipeline : list) {
      if (!exited
          && (pipeline.after().equals(";")
              || pipeline.after().equals("&&") == (login.status() == 0))) {
        int status;
        try {
          status = pipeline(pipeline.stages());
        } catch (ErrnoException e) {
          job.complain("sh: " + e.call() + ": " + e.errno().message());
          status = SHELL_ERROR;
        } catch (Job.BrokenPipe e) {
          status = Job.BrokenPipe.STATUS;
        }
        login = login.withStatus(status);
      }
    }
  }

  private int pipeline(List<Simple> stages) throws ErrnoException {
    List<List<String>> words = stages.stream().map(this::expand).toList();
    Command only = words.get(0).isEmpty() ? null : Command.ALL.get(words.get(0).get(0));
    if (stages.size() == 1 && only != null && only.body() == null) {
      return inPlace(stages.get(0), words.get(0));
    }
    UnixProcess shell = process();
    List<AtomicInteger> statuses = new ArrayList<>();
    int input = NONE;
    try {
      for (int i = 0; i < stages.size(); i++) {
        PipeEnds pipe = i + 1 < stages.size() ? shell.pipe2(O_RDONLY) : new PipeEnds(NONE, NONE);
        int reads = input;
        input = pipe.read();
        try {
          statuses.add(spawn(stages.get(i), words.get(i), reads, pipe));
        } finally {
          close(shell, reads);
          close(shell, pipe.write());
        }
      }
    } finally {
      close(shell, input);
      job.turns.await(
          () ->
              Optional.of(statuses)
                  .filter(all -> all.stream().allMatch(status -> status.get() != NONE)));
    }
    return statuses.get(statuses.size() - 1).get();
  }

  /** Forks a child for one stage, and returns where its exit status will be. */
  private AtomicInteger spawn(Simple stage, List<String> words, int input, PipeEnds output)
      throws ErrnoException {
    UnixProcess child = process().fork();
    AtomicInteger exitStatus = new AtomicInteger(NONE);
    Interpreter subshell = new Interpreter(job, login.child(child.pid(), login.home()));
    job.turns.start(
        () -> {
          int status;
          try {
            close(child, output.read());
            move(child, input, 0);
            move(child, output.write(), 1);
            status =
                subshell.redirect(stage.redirections())
                    ? subshell.execute(words, true)
                    : SHELL_ERROR;
          } catch (ErrnoException e) {
            status = SHELL_ERROR;
          } catch (Job.BrokenPipe e) {
            status = Job.BrokenPipe.STATUS;
          }
          Call.of("exit").invoke(child);
          exitStatus.set(status);
        });
    return exitStatus;
  }

  /** Runs a built-in command in the shell's own process, and then puts its descriptors back. */
  private int inPlace(Simple command, List<String> words) throws ErrnoException {
    UnixProcess shell = process();
    Map<Integer, Integer> saved = new LinkedHashMap<>();
    for (Redirection redirection : command.redirections()) {
      if (!words.equals(List.of("exec")) && !saved.containsKey(redirection.fd())) {
        try {
          saved.put(redirection.fd(), shell.fcntlDupFdCloexec(redirection.fd(), FIRST_PRIVATE_FD));
        } catch (ErrnoException e) {
          if (e.errno() != EBADF) {
            throw e;
          }
          saved.put(redirection.fd(), NONE);
        }
      }
    }
    try {
      return redirect(command.redirections()) ? execute(words, false) : SHELL_ERROR;
    } finally {
      for (Map.Entry<Integer, Integer> fd : saved.entrySet()) {
        if (job.machine.isAlive(shell.pid())) {
          if (fd.getValue() == NONE) {
            close(shell, fd.getKey());
          } else {
            move(shell, fd.getValue(), fd.getKey());
          }
        }
      }
    }
  }

  private boolean redirect(List<Redirection> redirections) {
    UnixProcess process = process();
    for (Redirection redirection : redirections) {
      String target = Glob.unescape(substitute(redirection.target()));
      OpenFlags flags =
          switch (redirection.operator()) {
            case ">" -> O_WRONLY.or(O_CREAT).or(O_TRUNC);
            case ">>" -> O_WRONLY.or(O_CREAT).or(O_APPEND);
            case "<>" -> O_RDWR.or(O_CREAT);
            default -> O_RDONLY;
          };
      boolean duplicates = redirection.operator().endsWith("&");
      try {
        if (!duplicates) {
          move(
              process,
              process.open(
                  ByteStrings.toPath(target), flags, Mode.of(flags.has(O_CREAT) ? 0666 : 0)),
              redirection.fd());
        } else if (target.equals("-")) {
          close(process, redirection.fd());
        } else {
          process.dup2(Integer.parseInt(target), redirection.fd());
        }
      } catch (ErrnoException e) {
        CommandRun.tell(
            Libc.of(process),
            "sh: "
                + (duplicates ? "" : flags.has(O_CREAT) ? "cannot create " : "cannot open ")
                + target
                + ": "
                + e.errno().message());
        return false;
      }
    }
    return true;
  }

  private static void move(UnixProcess process, int from, int to) throws ErrnoException {
    if (from != NONE && from != to) {
      try {
        process.dup2(from, to);
      } finally {
        process.close(from);
      }
    }
  }

  /** It is no failure here if the descriptor is closed already. */
  private static void close(UnixProcess process, int fd) {
    if (fd != NONE) {
      Call.of("close", fd).invoke(process);
    }
  }

  private String substitute(Word word) {
    return word.pattern()
        .replace(String.valueOf(CommandLineParser.STATUS), String.valueOf(login.status()));
  }

  private List<String> expand(Simple command) {
    Libc libc = Libc.of(process());
    return command.words().stream()
        .flatMap(word -> Glob.expand(libc, substitute(word)).stream())
        .toList();
  }

  private int execute(List<String> words, boolean inSubshell) {
    if (words.isEmpty()) {
      return 0;
    }
    Libc libc = Libc.of(process());
    Command command = Command.ALL.get(words.get(0));
    if (Shell.REQUESTS.containsKey(words.get(0))) {
      throw Shell.notAlone(words.get(0));
    }
    if (command == null) {
      CommandRun.tell(libc, "sh: " + words.get(0) + ": not found ('help' lists the commands)");
      return NOT_FOUND;
    }
    return new CommandRun(job, libc, command)
        .run(
            words.subList(1, words.size()),
            Objects.requireNonNullElse(
                command.body(),
                program -> {
                  switch (command.name()) {
                    case "cd" -> cd(program);
                    case "pwd" ->
                        program.print(
                            (program.has('P')
                                    ? ByteStrings.of(program.process.getcwd())
                                    : login.logicalDirectory(program.process))
                                + "\n");
                    case "ulimit" -> Ulimit.run(program);
                    case "umask" -> AttributeCommands.umask(program);
                    case "su" -> su(program, inSubshell);
                    case "exit" -> exit(program, inSubshell);
                    default -> {
                      if (!program.operands.isEmpty()) {
                        throw program.misuse("only redirections are supported");
                      }
                    }
                  }
                }));
  }

  /** As in sh, ".." undoes the last component typed, even if that was a link. */
  private void cd(CommandRun program) throws ErrnoException {
    String given = program.operandsOr(login.home()).get(0);
    String target = given.equals("-") ? login.previous() : given;
    job.machine.requireReady(login.pid());
    String from = login.directory();
    try {
      from = login.logicalDirectory(job.machine.unrecorded(login.pid()));
    } catch (ErrnoException e) {
      // The directory is gone, and its old path is the best way out.
    }
    Deque<String> names = new ArrayDeque<>();
    Pattern.compile("/")
        .splitAsStream(target.startsWith("/") ? target : from + "/" + target)
        .forEachOrdered(
            name -> {
              if (name.equals("..")) {
                names.pollLast();
              } else if (!name.isEmpty() && !name.equals(".")) {
                names.add(name);
              }
            });
    String logical = "/" + String.join("/", names);
    if (program.attempt(
        CommandRun.shown(given),
        program.has('P') ? target : logical,
        path -> program.process.chdir(ByteStrings.toPath(path)))) {
      login =
          login.in(from).in(program.has('P') ? ByteStrings.of(program.process.getcwd()) : logical);
      program.print(given.equals("-") ? login.directory() + "\n" : "");
    }
  }

  private void su(CommandRun program, boolean inSubshell) throws ErrnoException {
    boolean goesHome = program.operands.remove("-") || program.has('l');
    String name = program.operandsOr("root").get(0);
    if (program.operands.size() > 1) {
      throw program.misuse("extra operand " + CommandRun.quoted(program.operands.get(1)));
    }
    Passwd user =
        AttributeCommands.user(program, name)
            .orElseThrow(
                () -> new CommandRun.Failure("user " + name + " does not exist in /etc/passwd"));
    if (program.process.getresuid().effective() != 0) {
      throw new CommandRun.Failure(
          "only root can become another user; 'exit' returns to the shell before");
    }
    if (Stream.iterate(login, Objects::nonNull, ShellState::outer).count() > DEEPEST_SU) {
      throw new CommandRun.Failure("shells nest at most " + DEEPEST_SU + " deep");
    }
    List<Pipeline> commands = CommandLineParser.parse(program.value('c').orElse(""));
    List<Integer> groups = program.libc.getgrouplist(user.name(), user.gid());
    UnixProcess child = program.process.fork();
    ShellState inner = login.child(child.pid(), ByteStrings.of(user.dir())).withStatus(0);
    try {
      child.setgroups(groups);
      child.setgid(user.gid());
      child.setuid(user.uid());
    } catch (ErrnoException e) {
      child.exit();
      throw e;
    }
    if (goesHome
        && program.attempt(
            "cannot change directory to " + inner.home(),
            inner.home(),
            home -> child.chdir(ByteStrings.toPath(home)))) {
      inner = inner.in(inner.home());
    }
    if (!program.has('c') && !inSubshell) {
      login = inner;
      return;
    }
    Interpreter shell =
        new Interpreter(
            job,
            new ShellState(
                inner.pid(), inner.home(), inner.directory(), inner.previous(), 0, null));
    shell.run(commands);
    program.status = shell.login.status();
    for (ShellState left = shell.login; left != null; left = left.outer()) {
      job.process(left.pid()).exit();
    }
  }

  private void exit(CommandRun program, boolean inSubshell) throws ErrnoException {
    String status = program.operandsOr(String.valueOf(login.status())).get(0);
    if (!status.matches("\\d{1,9}")) {
      throw program.misuse("illegal number: " + status);
    }
    program.status = Integer.parseInt(status) & 0xff;
    ShellState outer = login.outer();
    if (outer == null || inSubshell) {
      exited = true;
    } else {
      program.process.exit();
      login = outer;
    }
  }
}
