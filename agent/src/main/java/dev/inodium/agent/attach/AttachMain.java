package dev.inodium.agent.attach;

import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/**
 * Both ends of an attach: the program that asks for it, and the agent that the JVM then starts. It
 * is copied into a jar of its own, so it uses nothing but the JDK.
 */
public final class AttachMain {
  private static volatile @Nullable Instrumentation instrumentation;

  private AttachMain() {}

  public static void agentmain(@Nullable String options, Instrumentation given) {
    instrumentation = given;
  }

  /** Null until the JVM has started this class as an agent. */
  public static @Nullable Instrumentation instrumentation() {
    return instrumentation;
  }

  /** Loads a jar into a process. A JVM does not usually let itself do that. */
  public static void main(String[] processAndJar) {
    try {
      com.sun.tools.attach.VirtualMachine target =
          com.sun.tools.attach.VirtualMachine.attach(processAndJar[0]);
      try {
        target.loadAgent(processAndJar[1]);
      } finally {
        target.detach();
      }
    } catch (Exception e) {
      System.err.println(e.getMessage());
      System.exit(1);
    }
  }
}
