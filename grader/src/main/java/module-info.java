/** The grader, with its protocol and its sandbox. Part of the command, and not API. */
// The command is compiled later, and tomlj has no descriptor.
@SuppressWarnings({"module", "requires-automatic"})
module dev.inodium.grader {
  requires com.google.gson;
  requires dev.inodium.conformance;
  requires dev.inodium.generator;
  requires dev.inodium.shell;
  requires java.compiler;
  requires org.apache.commons.compress;
  requires org.apache.commons.csv;
  requires org.apache.commons.io;
  requires org.tomlj;
  requires static org.checkerframework.checker.qual;

  exports dev.inodium.grader to
      dev.inodium.cli;
  exports dev.inodium.grader.intake to
      dev.inodium.cli;
  exports dev.inodium.grader.protocol to
      dev.inodium.cli;
  exports dev.inodium.grader.sandbox to
      dev.inodium.cli;
}
