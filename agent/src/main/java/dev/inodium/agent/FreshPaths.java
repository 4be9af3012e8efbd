package dev.inodium.agent;

import dev.inodium.agent.install.Installer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/** Mount points where not even root can create a file, so that native code fails at once. */
final class FreshPaths {
  private static final Path PARENT =
      Path.of(Files.isDirectory(Path.of("/proc/self")) ? "/proc" : "/dev/null");
  private static final AtomicLong USED = new AtomicLong();

  private FreshPaths() {}

  /** All have one length, so that a program which stores its path writes as many bytes each run. */
  static Path next() {
    String number = Long.toString(USED.incrementAndGet());
    return PARENT.resolve(
        "inodium" + Installer.copy() + "-" + "0".repeat(Math.max(0, 9 - number.length())) + number);
  }
}
