/** A kernel as a FUSE mount, on Linux. */
@SuppressWarnings("module") // The module named here is compiled later.
module dev.inodium.fuse {
  requires transitive dev.inodium.kernel;
  requires com.sun.jna;

  exports dev.inodium.fuse;
  exports dev.inodium.fuse.mount to
      dev.inodium.cli;
  exports dev.inodium.fuse.run to
      dev.inodium.cli;
}
