package dev.inodium.jqwik;

/** An awkward case that generated trees have on purpose, and that can be switched off. */
public enum TreeFeature {
  /** Symbolic links of any kind. None leads out of the tree. */
  SYMLINKS,
  /** Symbolic links that lead to nothing. */
  DANGLING_LINKS,
  /** Links that lead to themselves, and links that make a walk that follows them endless. */
  LINK_LOOPS,
  /** Regular files with several names. */
  HARD_LINKS,
  /** Files and directories that their owner may not read. */
  UNREADABLE,
  /** Files and directories that their owner may not write to. */
  UNWRITABLE,
  /** Directories that their owner may not search. */
  UNSEARCHABLE,
  /** Directories with the sticky bit. */
  STICKY,
  /** The set-user-id and set-group-id bits. */
  SET_ID,
  /** Named pipes, on which code that opens every file waits for ever. */
  FIFOS,
  /** Large files that are nearly all hole. */
  SPARSE_FILES,
  /** Regular files of no bytes. */
  EMPTY_FILES,
  /** Names with spaces, also at their ends. */
  NAMES_WITH_SPACES,
  /** Names with line ends and tabs. */
  NAMES_WITH_NEWLINES,
  /** Names that look like options. */
  NAMES_WITH_LEADING_DASH,
  /** Hidden names, and those with quotes, backslashes and the characters of patterns. */
  NAMES_WITH_PUNCTUATION,
  /** Names of 255 bytes. */
  LONG_NAMES,
  /** Names in other scripts, with combining accents, and with emoji. */
  NON_ASCII_NAMES
}
