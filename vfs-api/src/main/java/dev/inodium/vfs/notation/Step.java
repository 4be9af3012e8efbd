package dev.inodium.vfs.notation;

/** A call, and the process that makes it. Its {@code toString} is the script notation. */
public record Step(int pid, Call call) {
  @Override
  public String toString() {
    return pid == 1 ? call.toString() : "[pid " + pid + "] " + call;
  }
}
