/** The system-call interface, its values, and the script notation. */
module dev.inodium.vfs {
  requires static transitive org.jspecify;

  exports dev.inodium.vfs;
  exports dev.inodium.vfs.notation;
}
