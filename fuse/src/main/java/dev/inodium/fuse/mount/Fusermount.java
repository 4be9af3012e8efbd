package dev.inodium.fuse.mount;

import static dev.inodium.vfs.Errno.EINTR;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.inodium.fuse.protocol.Device;
import dev.inodium.fuse.protocol.Libc;
import java.io.File;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Mounts through libfuse's {@code fusermount3}, which needs no root and hands the device back over
 * a socket.
 */
public final class Fusermount {
  private static final String PROGRAM = "fusermount3";
  private static final String OPTIONS = "fsname=inodium,subtype=inodium,default_permissions";

  private static final int AF_UNIX = 1;
  private static final int STREAM_CLOSED_ON_EXEC = 1 | 02000000;
  private static final int MSG_CMSG_CLOEXEC = 0x40000000;

  /**
   * A mount.
   *
   * @param lifeline a socket whose closing, as by the JVM's death, unmounts it if that was asked
   * @param helper the process that waits for that
   */
  public record Mounted(Device device, int lifeline, int helper) {
    /** After unmounting. */
    public void release() {
      Libc.close(lifeline);
      Libc.waitpid(helper, new int[1], 0);
    }
  }

  private Fusermount() {}

  /** Fails, naming what to install, unless mounting is worth a try. */
  public static void require() {
    if (!System.getProperty("os.name", "").equals("Linux")
        || !System.getProperty("os.arch", "").contains("64")) {
      throw new FuseUnavailable("it needs 64-bit Linux");
    }
    if (!Files.exists(Path.of("/dev/fuse"))) {
      throw new FuseUnavailable(
          "there is no /dev/fuse. Install the package fuse3 and run modprobe fuse, or start the"
              + " container with --device /dev/fuse --cap-add SYS_ADMIN");
    }
    if (!isOnPath(PROGRAM)) {
      throw new FuseUnavailable(
          "there is no " + PROGRAM + " on the PATH. Install the package fuse3");
    }
  }

  public static boolean isOnPath(String program) {
    return Stream.of(
            Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1))
        .anyMatch(
            directory -> !directory.isEmpty() && Files.isExecutable(Path.of(directory, program)));
  }

  /** In the JVM's own namespace, until {@link #unmount} or the JVM's end. */
  public static Mounted mountHere(Path directory) {
    // The helper unmounts only what it can look at, and as root it can look only at what others
    // may.
    return mount(
        List.of(),
        directory,
        OPTIONS + ",auto_unmount" + (Libc.geteuid() == 0 ? ",allow_other" : ""));
  }

  /** In a namespace, which the command enters as its root. */
  static Mounted mountWithin(List<String> enter, Path directory) {
    return mount(enter, directory, OPTIONS + ",allow_other");
  }

  private static Mounted mount(List<String> prefix, Path directory, String options) {
    int[] channel = socketPair();
    int[] messages = socketPair();
    List<String> command = new ArrayList<>(prefix);
    command.addAll(List.of(PROGRAM, "-o", options, "--", directory.toString()));
    int helper;
    try {
      helper = spawn(command, channel[1], messages[1]);
    } finally {
      Libc.close(channel[1]);
      Libc.close(messages[1]);
    }
    int device = receiveDescriptor(channel[0]);
    String complaint = device < 0 ? readText(messages[0]) : "";
    Libc.close(messages[0]);
    if (device < 0) {
      Libc.close(channel[0]);
      Libc.waitpid(helper, new int[1], 0);
      throw new FuseUnavailable(
          complaint
              + ". It needs read and write access to /dev/fuse, and in a container --cap-add"
              + " SYS_ADMIN");
    }
    return new Mounted(new Device(device), channel[0], helper);
  }

  /** Detaches it at once, even if a program still has a file open. */
  public static void unmount(Path directory) throws IOException {
    new ProcessBuilder(PROGRAM, "-u", "-z", "-q", "--", directory.toString())
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start()
        .onExit()
        .join();
  }

  private static int[] socketPair() {
    int[] ends = new int[2];
    if (Libc.socketpair(AF_UNIX, STREAM_CLOSED_ON_EXEC, 0, ends) != 0) {
      throw new FuseUnavailable("socketpair fails with errno " + Libc.errno());
    }
    return ends;
  }

  /** ProcessBuilder cannot pass a socket on. The helper gets it as its standard input. */
  private static int spawn(List<String> command, int channel, int messages) {
    ByteBuffer actions = Libc.allocate(256);
    long at = Libc.addressOf(actions);
    Libc.posix_spawn_file_actions_init(at);
    Libc.posix_spawn_file_actions_adddup2(at, channel, 0);
    Libc.posix_spawn_file_actions_adddup2(at, messages, 1);
    Libc.posix_spawn_file_actions_adddup2(at, messages, 2);
    // The helper may live long, and must not hold the JVM's pipes open meanwhile.
    Stream.of(requireNonNull(new File("/proc/self/fd").list()))
        .map(Integer::valueOf)
        .filter(fd -> fd > 2)
        .forEach(fd -> Libc.posix_spawn_file_actions_addclose(at, fd));
    ByteBuffer arguments = strings(command);
    ByteBuffer environment = strings(List.of("_FUSE_COMMFD=0", "PATH=" + System.getenv("PATH")));
    int[] pid = new int[1];
    int error;
    try {
      error =
          Libc.posix_spawnp(
              pid, command.get(0), at, 0, Libc.addressOf(arguments), Libc.addressOf(environment));
    } finally {
      Libc.posix_spawn_file_actions_destroy(at);
      Reference.reachabilityFence(List.of(actions, arguments, environment));
    }
    if (error != 0) {
      throw new FuseUnavailable("cannot start " + command.get(0) + ": errno " + error);
    }
    return pid[0];
  }

  /** An array of C strings that ends in a null pointer, followed by the strings. */
  private static ByteBuffer strings(List<String> texts) {
    List<byte[]> encoded = texts.stream().map(text -> (text + "\0").getBytes(UTF_8)).toList();
    int table = Long.BYTES * (texts.size() + 1);
    ByteBuffer memory =
        Libc.allocate(table + encoded.stream().mapToInt(bytes -> bytes.length).sum());
    memory.position(table);
    for (int i = 0; i < encoded.size(); i++) {
      memory
          .putLong(Long.BYTES * i, Libc.addressOf(memory) + memory.position())
          .put(encoded.get(i));
    }
    return memory;
  }

  /** Returns -1 if the other end closes without sending one. See cmsg(3). */
  private static int receiveDescriptor(int socket) {
    int vector = 64;
    int data = 80;
    int control = 96;
    ByteBuffer message = Libc.allocate(160);
    long at = Libc.addressOf(message);
    message.putLong(16, at + vector).putLong(24, 1).putLong(32, at + control).putLong(40, 24);
    message.putLong(vector, at + data).putLong(vector + 8, 1);
    long count;
    do {
      count = Libc.recvmsg(socket, at, MSG_CMSG_CLOEXEC);
    } while (count < 0 && Libc.errno() == EINTR.number());
    return count > 0 && message.getLong(40) > 0 ? message.getInt(control + 16) : -1;
  }

  private static String readText(int socket) {
    ByteBuffer text = Libc.allocate(1024);
    for (long count = 1; count > 0 && text.hasRemaining(); ) {
      count = Libc.read(socket, Libc.addressOf(text) + text.position(), text.remaining());
      text.position(text.position() + (int) Math.max(0, count));
    }
    return UTF_8.decode(text.flip()).toString().strip().replace('\n', ' ');
  }
}
