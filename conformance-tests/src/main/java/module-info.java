/** Runs scripts and properties on any backend, the real kernel among them. */
@SuppressWarnings("module") // The modules named here are compiled later.
module dev.inodium.conformance {
  requires transitive dev.inodium.vfs;
  requires transitive net.jqwik.api;
  requires dev.inodium.generator;
  requires dev.inodium.kernel;
  requires com.sun.jna;
  requires org.assertj.core;

  exports dev.inodium.conformance;
  exports dev.inodium.conformance.laws;
  exports dev.inodium.conformance.crash to
      dev.inodium.cli;
  exports dev.inodium.conformance.example to
      dev.inodium.cli;
  exports dev.inodium.conformance.fuzz to
      dev.inodium.cli,
      dev.inodium.grader;
  exports dev.inodium.conformance.survey to
      dev.inodium.cli;
  exports dev.inodium.conformance.host to
      dev.inodium.grader;

  opens dev.inodium.conformance.laws; // for jqwik
}
