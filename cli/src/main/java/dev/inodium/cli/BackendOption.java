package dev.inodium.cli;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.HostBackend;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.notation.Script;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choice between the emulator and the real kernel. */
final class BackendOption {
  private enum Kind {
    EMULATOR,
    HOST
  }

  @Option(
      names = "--backend",
      paramLabel = "emulator|host",
      description =
          "The in-memory kernel (the default), or this machine's own, confined to a private file"
              + " system. ")
  private @Nullable Kind kind;

  Backend start(Streams streams) {
    return kind == Kind.HOST ? noting(HostBackend.start(), streams) : Backend.emulator();
  }

  /** For a command that also takes {@code --fs}, which implies the host. */
  Backend start(FileSystemOption fileSystem, List<Script> scripts, Streams streams)
      throws BadInput {
    if (kind == Kind.EMULATOR && fileSystem.isGiven()) {
      throw new BadInput(
          "inodium: --fs chooses the real kernel's file system, and the emulator is always like"
              + " tmpfs; leave one of the two out");
    }
    return fileSystem.isGiven() || kind == Kind.HOST
        ? noting(fileSystem.start(scripts, streams), streams)
        : Backend.emulator();
  }

  private static Backend noting(HostBackend host, Streams streams) {
    if (host.isPrivileged() && !host.protections().equals(Protections.DEFAULT)) {
      streams.tell(
          "inodium: note: this machine has "
              + host.protections()
              + ", and scripts assume "
              + Protections.DEFAULT
              + ", so results in sticky directories may differ");
    }
    return host;
  }
}
