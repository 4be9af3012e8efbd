/** The {@code java.nio.file} provider. */
module dev.inodium.nio {
  requires transitive dev.inodium.kernel;
  requires jdk.unsupported;

  exports dev.inodium.nio;

  provides java.nio.file.spi.FileSystemProvider with
      dev.inodium.nio.provider.InodiumProvider;
  provides java.net.spi.URLStreamHandlerProvider with
      dev.inodium.nio.provider.UrlSupport;
}
