/** The shell, and the pictures of the kernel's tables. Part of the command, and not API. */
@SuppressWarnings("module") // The modules named here are compiled later.
module dev.inodium.shell {
  requires dev.inodium.conformance;
  requires dev.inodium.generator;
  requires dev.inodium.kernel;
  requires org.jline.reader;

  exports dev.inodium.shell to
      dev.inodium.cli;
  exports dev.inodium.shell.explain to
      dev.inodium.cli,
      dev.inodium.grader;
  exports dev.inodium.shell.text to
      dev.inodium.cli,
      dev.inodium.grader;
}
