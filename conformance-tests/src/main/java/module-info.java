/** Runs scripts and properties on any backend, the real kernel among them. */
module dev.inodium.conformance {
  requires transitive dev.inodium.vfs;
  requires transitive net.jqwik.api;
  requires dev.inodium.kernel;
  requires com.sun.jna;
  requires org.assertj.core;

  exports dev.inodium.conformance;
  exports dev.inodium.conformance.laws;

  opens dev.inodium.conformance.laws; // for jqwik
}
