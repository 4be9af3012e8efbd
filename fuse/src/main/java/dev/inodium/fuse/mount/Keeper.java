package dev.inodium.fuse.mount;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.inodium.fuse.protocol.Device;
import dev.inodium.fuse.protocol.Libc;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A shell that holds a mount point and private namespaces, where there are any to be had. When the
 * JVM ends, even by SIGKILL, it kills the programs and removes the mount.
 */
public final class Keeper implements AutoCloseable {
  private enum Isolation {
    /** Mount and pid namespaces, which take root. */
    NAMESPACES(List.of("unshare", "--mount", "--pid", "--fork", "--mount-proc")),
    USER_NAMESPACE(
        List.of(
            "unshare", "--user", "--map-root-user", "--mount", "--pid", "--fork", "--mount-proc")),
    NONE(List.of());

    @SuppressWarnings("ImmutableEnumChecker") // It comes from List.of.
    final List<String> prefix;

    Isolation(List<String> prefix) {
      this.prefix = prefix;
    }
  }

  /** The variable by which keeper.sh knows the programs where there is no namespace. */
  private static final String MARK = "INODIUM_RUN";

  private final Isolation isolation;
  private final Path scratch;
  private final Path mountPoint;
  private final Process shell;
  private final BufferedReader answers;
  private long firstProcess;
  private Fusermount.@Nullable Mounted mounted;
  private @Nullable Launcher launcher;

  private Keeper(Isolation isolation, @Nullable Keeper sibling) throws IOException {
    this.isolation = isolation;
    this.scratch = Files.createTempDirectory("inodium-").toRealPath();
    // Programs that root starts may become other users.
    Files.setPosixFilePermissions(scratch, PosixFilePermissions.fromString("rwx--x--x"));
    Files.createDirectory(scratch.resolve("mount"));
    this.mountPoint =
        sibling == null || isolation == Isolation.NONE
            ? scratch.resolve("mount")
            : sibling.mountPoint;
    List<String> command = new ArrayList<>(isolation.prefix);
    command.addAll(
        List.of(
            "/bin/sh",
            "-c",
            script(),
            "inodium-keeper",
            scratch.toString(),
            mountPoint.toString(),
            isolation == Isolation.NONE ? "shared" : "own"));
    this.shell = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    this.answers = new BufferedReader(new InputStreamReader(shell.getInputStream(), UTF_8));
  }

  /**
   * Mounts with the best isolation that the machine allows.
   *
   * @param sibling one whose mount point this should have too, if each has a namespace
   */
  public static Keeper start(@Nullable Keeper sibling) throws IOException {
    Fusermount.require();
    boolean hasTools = Fusermount.isOnPath("unshare") && Fusermount.isOnPath("nsenter");
    Isolation best =
        !hasTools
            ? Isolation.NONE
            : Libc.geteuid() == 0 ? Isolation.NAMESPACES : Isolation.USER_NAMESPACE;
    try {
      return mount(sibling == null ? best : sibling.isolation, sibling);
    } catch (FuseUnavailable e) {
      if (best == Isolation.NONE) {
        throw e;
      }
      return mount(Isolation.NONE, null);
    }
  }

  private static Keeper mount(Isolation isolation, @Nullable Keeper sibling) throws IOException {
    Keeper keeper = new Keeper(isolation, sibling);
    try {
      if (!"ready".equals(keeper.answers.readLine())) {
        throw new FuseUnavailable("cannot start " + isolation.prefix + " /bin/sh");
      }
      keeper.firstProcess = keeper.shell.children().findFirst().map(ProcessHandle::pid).orElse(0L);
      // The helper stays outside the pid namespace, so that requests name processes as the JVM sees
      // them.
      keeper.mounted =
          isolation == Isolation.NONE
              ? Fusermount.mountHere(keeper.mountPoint)
              : Fusermount.mountWithin(keeper.enter(), keeper.mountPoint);
      return keeper;
    } catch (IOException | RuntimeException e) {
      keeper.close();
      throw e;
    }
  }

  private static String script() throws IOException {
    try (InputStream in = requireNonNull(Keeper.class.getResourceAsStream("keeper.sh"))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  public Device device() {
    return requireNonNull(mounted).device();
  }

  public Path mountPoint() {
    return mountPoint;
  }

  /** A file on the real disk, for a program's standard input. It is removed at the end. */
  public Path inputFile() {
    return scratch.resolve("input");
  }

  /** As {@link #inputFile}, for its standard error. */
  public Path errorFile() {
    return scratch.resolve("errors");
  }

  /** The user who mounted, as the mount sees it. */
  public int uid() {
    return isolation == Isolation.USER_NAMESPACE ? 0 : Libc.geteuid();
  }

  public int gid() {
    return isolation == Isolation.USER_NAMESPACE ? 0 : Libc.getegid();
  }

  /** Whether programs can give files to other users. */
  public boolean hasOtherUsers() {
    return Libc.geteuid() == 0;
  }

  private List<String> enter() {
    List<String> words =
        new ArrayList<>(List.of("nsenter", "--target", Long.toString(firstProcess), "--mount"));
    if (isolation == Isolation.USER_NAMESPACE) {
      words.addAll(List.of("--user", "--preserve-credentials"));
    }
    return words;
  }

  /**
   * Prepares a command that sees the mount, and that {@link #stopPrograms} can find.
   *
   * @param keepsPowers whether it stays root of a user namespace, to read files whatever their
   *     modes
   */
  public ProcessBuilder command(List<String> command, boolean keepsPowers) {
    List<String> words = enterForPrograms();
    words.addAll(keepsPowers ? command : withoutPowers(command));
    ProcessBuilder builder = new ProcessBuilder(words);
    builder.environment().put(MARK, scratch.toString());
    return builder;
  }

  /**
   * Starts a command as {@link #command} would, but faster, with its standard error joined to its
   * output. Only one can run at a time.
   */
  public Process launch(List<String> command, Map<String, String> variables, Path input)
      throws IOException {
    if (launcher == null) {
      List<String> enter = enterForPrograms();
      if (!enter.isEmpty()) {
        enter.add("--no-fork");
      }
      launcher = new Launcher(enter);
    }
    Map<String, String> marked = new HashMap<>(variables);
    marked.put(MARK, scratch.toString());
    return launcher.start(withoutPowers(command), marked, input);
  }

  private List<String> enterForPrograms() {
    List<String> words = new ArrayList<>();
    if (isolation != Isolation.NONE) {
      words.addAll(enter());
      words.add("--pid");
    }
    return words;
  }

  private List<String> withoutPowers(List<String> command) {
    List<String> words = new ArrayList<>();
    if (isolation == Isolation.USER_NAMESPACE) {
      words.addAll(
          List.of("unshare", "--map-user=" + Libc.geteuid(), "--map-group=" + Libc.getegid()));
    }
    words.addAll(command);
    return words;
  }

  /** Kills every program and all that it started, and says whether there were any. */
  public boolean stopPrograms() throws IOException {
    shell.getOutputStream().write('\n');
    shell.getOutputStream().flush();
    String answer = answers.readLine();
    if (answer == null) {
      throw new IOException("the process that holds the mount has been killed");
    }
    return answer.equals("some");
  }

  @Override
  public void close() throws IOException {
    if (launcher != null) {
      launcher.close();
    }
    try (answers) {
      shell.getOutputStream().close();
      shell.onExit().join();
    } finally {
      if (mounted != null) {
        mounted.release();
        mounted = null;
      }
    }
    // The shell has done this, unless it never started.
    Files.deleteIfExists(scratch.resolve("mount"));
    Files.deleteIfExists(scratch);
  }
}
