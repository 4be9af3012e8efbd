/** The system-call interface, its values, the script notation, and the C library on top of it. */
@SuppressWarnings("module") // The modules named here are compiled later.
module dev.inodium.vfs {
  requires static transitive org.jspecify;

  exports dev.inodium.libc;
  exports dev.inodium.vfs;
  exports dev.inodium.vfs.notation;
  exports dev.inodium.libc.text to
      dev.inodium.shell;
  exports dev.inodium.vfs.glob to
      dev.inodium.kernel,
      dev.inodium.nio,
      dev.inodium.shell;
  exports dev.inodium.vfs.script to
      dev.inodium.cli,
      dev.inodium.grader,
      dev.inodium.shell;
}
