/** Generates, runs and shrinks scripts, for the fuzzer, the grader and users' properties. */
@SuppressWarnings("module") // The modules named here are compiled later.
module dev.inodium.generator {
  requires transitive dev.inodium.kernel;

  exports dev.inodium.generator;
  exports dev.inodium.generator.script to
      dev.inodium.cli,
      dev.inodium.conformance,
      dev.inodium.grader,
      dev.inodium.jqwik;
  exports dev.inodium.generator.session to
      dev.inodium.cli,
      dev.inodium.conformance,
      dev.inodium.grader,
      dev.inodium.jqwik,
      dev.inodium.shell;
}
