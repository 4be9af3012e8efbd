/** How Inodium's own tests say what they need of the machine. Not API. */
module dev.inodium.testing {
  requires transitive org.opentest4j;
  requires static net.jqwik.api;
  requires static org.jspecify;

  exports dev.inodium.testing;
}
