package dev.inodium.cli;

import dev.inodium.conformance.HostBackend;
import dev.inodium.conformance.HostFileSystem;
import dev.inodium.vfs.notation.Script;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The choice of the real kernel's file system. */
final class FileSystemOption {
  @Option(
      names = "--fs",
      paramLabel = "TYPE",
      converter = Name.class,
      description =
          "Use the real kernel with this file system: tmpfs (the default), ext4, xfs, btrfs or"
              + " overlay. Each script gets an empty one in memory. ext4, xfs and btrfs need root"
              + " and their mkfs.")
  private @Nullable HostFileSystem chosen;

  boolean isGiven() {
    return chosen != null;
  }

  /**
   * Starts the host backend, and says so if it cannot give one of the scripts the size it asks for.
   */
  HostBackend start(List<Script> scripts, Streams streams) {
    HostBackend host = HostBackend.start(Objects.requireNonNullElse(chosen, HostFileSystem.TMPFS));
    scripts.stream()
        .filter(
            script ->
                host.fileSystem() != HostFileSystem.TMPFS
                    && (script.config().root().size() > 0 || script.config().root().inodes() > 0))
        .findFirst()
        .ifPresent(
            script ->
                streams.tell(
                    "inodium: note: on "
                        + host.fileSystem()
                        + " the size and inodes of boot are ignored, as in "
                        + script.name()));
    return host;
  }

  static final class Name implements ITypeConverter<HostFileSystem> {
    @Override
    public HostFileSystem convert(String text) {
      return Stream.of(HostFileSystem.values())
          .filter(type -> type.name().equalsIgnoreCase(text))
          .findFirst()
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      "there is no file system '"
                          + text
                          + "'; use one of "
                          + List.of(HostFileSystem.values())));
    }
  }
}
