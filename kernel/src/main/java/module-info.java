/** The in-memory kernel. */
@SuppressWarnings("module") // The modules named here are compiled later.
module dev.inodium.kernel {
  requires transitive dev.inodium.vfs;

  exports dev.inodium.kernel;
  exports dev.inodium.kernel.explore;
  exports dev.inodium.kernel.crash to
      dev.inodium.conformance;
  exports dev.inodium.kernel.image to
      dev.inodium.conformance;
  exports dev.inodium.kernel.inside to
      dev.inodium.conformance;
  exports dev.inodium.kernel.watch to
      dev.inodium.nio;
  exports dev.inodium.kernel.proc to
      dev.inodium.nio;
}
