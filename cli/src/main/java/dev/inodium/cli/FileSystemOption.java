package dev.inodium.cli;

import dev.inodium.conformance.HostBackend;
import dev.inodium.conformance.HostFileSystem;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.SystemConfig;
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

  /** Starts the host backend, and says what it ignores of that which the scripts ask for. */
  HostBackend start(List<Script> scripts, Streams streams) {
    HostBackend host = HostBackend.start(Objects.requireNonNullElse(chosen, HostFileSystem.TMPFS));
    if (host.fileSystem() != HostFileSystem.TMPFS) {
      note(
          "on " + host.fileSystem() + " the size and inodes of boot are ignored",
          scripts.stream()
              .filter(
                  script ->
                      script.config().root().size() > 0 || script.config().root().inodes() > 0),
          streams);
    }
    note(
        "the host ignores links and MS_MANDLOCK",
        scripts.stream()
            .filter(
                script ->
                    script.statements().stream()
                        .flatMap(statement -> statement.step().call().arguments().stream())
                        .anyMatch(FileSystemOption::isOnlyEmulated)),
        streams);
    return host;
  }

  private static void note(String ignored, Stream<Script> asking, Streams streams) {
    asking
        .findFirst()
        .ifPresent(
            script -> streams.tell("inodium: note: " + ignored + ", as in " + script.name()));
  }

  private static boolean isOnlyEmulated(Object argument) {
    if (argument instanceof SystemConfig config) {
      return isOnlyEmulated(config.root());
    }
    if (argument instanceof MountOptions options) {
      return options.maxLinks() > 0 || isOnlyEmulated(options.flags());
    }
    return argument instanceof MountFlags flags && flags.has(MountFlags.MS_MANDLOCK);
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
