/** Generated trees of files, sequences of calls and faults, for jqwik properties. */
module dev.inodium.jqwik {
  requires transitive dev.inodium.generator;
  requires transitive dev.inodium.nio;
  requires transitive net.jqwik.api;

  exports dev.inodium.jqwik;

  opens dev.inodium.jqwik; // for jqwik

  provides net.jqwik.api.SampleReportingFormat with
      dev.inodium.jqwik.provider.ScriptFormat;
  provides net.jqwik.api.providers.ArbitraryProvider with
      dev.inodium.jqwik.provider.InodiumArbitraries;
}
