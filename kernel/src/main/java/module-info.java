/** The in-memory kernel. */
@SuppressWarnings("module") // The provider is compiled later.
module dev.inodium.kernel {
  requires transitive dev.inodium.vfs;

  exports dev.inodium.kernel;
  exports dev.inodium.kernel.watch to
      dev.inodium.nio;
  exports dev.inodium.kernel.proc to
      dev.inodium.nio;
}
