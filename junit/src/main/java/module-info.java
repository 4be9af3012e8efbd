/** The JUnit Jupiter extension, and helpers for trees of files. */
module dev.inodium.junit {
  requires transitive dev.inodium.agent;
  requires transitive dev.inodium.nio;
  requires transitive org.junit.jupiter.api;

  exports dev.inodium.junit;

  opens dev.inodium.junit to
      org.junit.platform.commons;
}
