/** The system-call interface, its values, the script notation, and the C library on top of it. */
module dev.inodium.vfs {
  requires static transitive org.jspecify;

  exports dev.inodium.libc;
  exports dev.inodium.vfs;
  exports dev.inodium.vfs.notation;
}
