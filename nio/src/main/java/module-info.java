/** The {@code java.nio.file} provider. */
@SuppressWarnings("module") // The modules named here are compiled later.
module dev.inodium.nio {
  requires transitive dev.inodium.kernel;
  requires jdk.unsupported;

  exports dev.inodium.nio;
  exports dev.inodium.nio.channel to
      dev.inodium.agent;
  exports dev.inodium.nio.jdk to
      dev.inodium.agent,
      dev.inodium.jqwik,
      dev.inodium.junit;
  exports dev.inodium.nio.path to
      dev.inodium.agent;
  exports dev.inodium.nio.provider to
      dev.inodium.agent,
      dev.inodium.junit;
  exports dev.inodium.nio.testkit to
      dev.inodium.jqwik,
      dev.inodium.junit;
  exports dev.inodium.nio.watch to
      dev.inodium.agent;

  provides java.nio.file.spi.FileSystemProvider with
      dev.inodium.nio.provider.InodiumProvider;
  provides java.net.spi.URLStreamHandlerProvider with
      dev.inodium.nio.provider.UrlSupport;
}
