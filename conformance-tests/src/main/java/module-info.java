/** Runs scripts and properties on any backend, the real kernel among them. */
module dev.inodium.conformance {
  requires transitive dev.inodium.vfs;
  requires dev.inodium.kernel;
  requires com.sun.jna;

  exports dev.inodium.conformance;
  exports dev.inodium.conformance.host;
}
