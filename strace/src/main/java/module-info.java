/** Reads strace logs as scripts. A part of the command, and not API. */
@SuppressWarnings("module") // The module named here is compiled later.
module dev.inodium.strace {
  requires dev.inodium.kernel;

  exports dev.inodium.strace to
      dev.inodium.cli;
}
