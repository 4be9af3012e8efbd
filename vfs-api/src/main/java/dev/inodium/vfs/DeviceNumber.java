package dev.inodium.vfs;

/** Which driver a device node stands for (major), and which of its devices (minor). */
public record DeviceNumber(int major, int minor) {
  /** What a file that is no device has. */
  public static final DeviceNumber NONE = new DeviceNumber(0, 0);

  @Override
  public String toString() {
    return major + ":" + minor;
  }
}
