/** The in-memory kernel. */
module dev.inodium.kernel {
  requires transitive dev.inodium.vfs;

  exports dev.inodium.kernel;
}
