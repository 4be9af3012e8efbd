package dev.inodium.kernel.tools.sweep;

/** How much of a call has to be the same for it to count as the same call, most first. */
public enum Precision {
  /** Also the call that its thread made before it. */
  CONTEXT,
  /** Also its data, lengths and offsets. */
  ARGUMENTS,
  PATHS,
  /** Its paths, apart from the long numbers that temporary files have. */
  PATTERNS,
  /** Only its name, and among threads the code that makes it. */
  PLACE
}
