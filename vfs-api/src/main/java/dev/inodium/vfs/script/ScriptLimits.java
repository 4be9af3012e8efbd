package dev.inodium.vfs.script;

import dev.inodium.vfs.FileCalls;

/** What a script may hold. docs/scripts.md states the same. */
public final class ScriptLimits {
  /** The most bytes in a script's file, and in all its different repeated strings: 256 MiB. */
  public static final int MAX_SIZE = 256 << 20;

  /**
   * The most characters in a line: 80 Mi, which holds the longest string with every byte escaped.
   */
  public static final int MAX_LINE = 80 << 20;

  /** The most bytes in a string, repeated or not: 16 MiB. */
  public static final int MAX_BYTES = FileCalls.MAX_READ;

  /** The most bytes in a path or an attribute's name: 1 MiB. */
  public static final int MAX_NAME = 1 << 20;

  /** The most items in a list or record. */
  public static final int MAX_ITEMS = 100_000;

  /** How deeply lists and records may be nested. */
  public static final int MAX_NESTING = 8;

  private ScriptLimits() {}
}
