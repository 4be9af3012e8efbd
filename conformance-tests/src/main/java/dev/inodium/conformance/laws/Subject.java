package dev.inodium.conformance.laws;

import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.fuzz.Differential;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.CallBlockedException;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Provide;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What all laws stand on: the backend, values to try, and short ways to set a scene. */
interface Subject {
  /** A law's body, given process 1 of a fresh system. */
  interface Scene {
    void play(UnixProcess root) throws ErrnoException;
  }

  Backend backend();

  default void given(Scene scene) throws ErrnoException {
    given(SystemConfig.SCRIPT, scene);
  }

  default void given(SystemConfig config, Scene scene) throws ErrnoException {
    try (UnixSystem system = backend().boot(config)) {
      scene.play(system.init());
      assertThat(Differential.selfCheck(system)).as("the self-check").isEmpty();
    }
  }

  /** Up to a few pages of any bytes, and at least one. */
  @Provide
  default Arbitrary<Bytes> data() {
    return Combinators.combine(
            Arbitraries.bytes().array(byte[].class).ofMinSize(1).ofMaxSize(12),
            Arbitraries.of(1, 1, 1, 341, 1024))
        .as((bytes, times) -> Bytes.copyOf(bytes).repeat(times));
  }

  /** Any bytes that can be the name of a file. */
  @Provide
  default Arbitrary<Bytes> names() {
    return Arbitraries.bytes()
        .filter(b -> b != 0 && b != '/')
        .array(byte[].class)
        .ofMinSize(1)
        .ofMaxSize(PathName.NAME_MAX)
        .map(Bytes::copyOf)
        .filter(name -> !name.text().matches("\\.\\.?"));
  }

  static void assertFails(Errno errno, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            ErrnoException.class, failure -> assertThat(failure.errno()).isEqualTo(errno));
  }

  static void assertBlocks(ThrowingCallable call) {
    assertThatThrownBy(call).isInstanceOf(CallBlockedException.class);
  }

  /** A child whose user and group are both the id. */
  static UnixProcess user(UnixProcess root, int id) throws ErrnoException {
    UnixProcess child = root.fork();
    child.setgid(id);
    child.setuid(id);
    return child;
  }

  /** Creates a file with the contents, and leaves it open for reading and writing. */
  static int createFile(UnixProcess process, String path, Bytes contents) throws ErrnoException {
    int fd = process.open(path, O_RDWR.or(O_CREAT).or(O_EXCL), 0666);
    assertThat(process.write(fd, contents)).isEqualTo(contents.length());
    return fd;
  }

  static Bytes contents(UnixProcess process, String path) throws ErrnoException {
    int fd = process.open(path, O_RDONLY);
    try {
      return process.read(fd, 1 << 20);
    } finally {
      process.close(fd);
    }
  }
}
