/** The agent, which mounts file systems on directories of the JVM's default file system. */
module dev.inodium.agent {
  requires transitive dev.inodium.nio;
  requires java.instrument;
  requires static jdk.attach;
  // The jar holds a relocated copy.
  requires static org.objectweb.asm;

  exports dev.inodium.agent;
  exports dev.inodium.agent.attach to
      java.instrument;
  exports dev.inodium.agent.premain to
      java.instrument;
}
