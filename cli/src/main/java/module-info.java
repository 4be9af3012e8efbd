/** The {@code inodium} command. */
module dev.inodium.cli {
  requires dev.inodium.conformance;
  requires dev.inodium.generator;
  requires dev.inodium.fuse;
  requires dev.inodium.grader;
  requires dev.inodium.kernel;
  requires dev.inodium.shell;
  requires dev.inodium.strace;
  requires info.picocli;
  requires org.jline.terminal;

  exports dev.inodium.cli;

  opens dev.inodium.cli to
      info.picocli;
}
