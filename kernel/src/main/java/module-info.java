/** The in-memory kernel. */
@SuppressWarnings("module") // The modules named here are compiled later.
module dev.inodium.kernel {
  requires transitive dev.inodium.vfs;

  exports dev.inodium.kernel;
  exports dev.inodium.kernel.explore;
  exports dev.inodium.kernel.internal to
      dev.inodium.fuse,
      dev.inodium.agent,
      dev.inodium.junit,
      dev.inodium.nio,
      dev.inodium.shell;
  exports dev.inodium.kernel.tools.crash to
      dev.inodium.conformance;
  exports dev.inodium.kernel.tools.fault to
      dev.inodium.jqwik,
      dev.inodium.junit;
  exports dev.inodium.kernel.tools.inotify to
      dev.inodium.nio;
  exports dev.inodium.kernel.tools.trace to
      dev.inodium.fuse;
  exports dev.inodium.kernel.tools.runtime to
      dev.inodium.fuse,
      dev.inodium.agent,
      dev.inodium.nio;
  exports dev.inodium.kernel.tools.tables to
      dev.inodium.shell;
  exports dev.inodium.kernel.process to
      dev.inodium.shell;
}
