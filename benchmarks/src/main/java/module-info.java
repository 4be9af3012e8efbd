/** JMH beside the peers. Not published. */
@SuppressWarnings("requires-automatic") // JMH, JOL and Jimfs have no descriptors.
module dev.inodium.benchmarks {
  requires com.github.marschall.memoryfilesystem;
  requires com.google.common.jimfs;
  requires com.sun.jna;
  requires dev.inodium.junit;
  requires java.management;
  requires jmh.core;
  requires jol.core;
  requires org.apache.lucene.core;
  requires org.junit.platform.launcher;
}
