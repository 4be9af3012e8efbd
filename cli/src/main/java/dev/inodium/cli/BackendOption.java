package dev.inodium.cli;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.HostBackend;
import dev.inodium.vfs.Protections;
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
          "The in-memory kernel (the default), or this machine's own, confined to a private tmpfs.")
  private Kind kind = Kind.EMULATOR;

  Backend start(Streams streams) {
    if (kind == Kind.EMULATOR) {
      return Backend.emulator();
    }
    HostBackend host = HostBackend.start();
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
