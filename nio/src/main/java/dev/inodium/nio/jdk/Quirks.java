package dev.inodium.nio.jdk;

/**
 * Where the running JDK's provider differs by version. Versions 17 and 25 are tested; a threshold
 * between them is an estimate.
 */
public final class Quirks {
  private static final int VERSION = Runtime.version().feature();
  private static final int UPDATE = Runtime.version().update();

  /** A lock of size 0 reaches to the greatest offset. */
  public static final boolean EMPTY_LOCK_IS_ENDLESS = VERSION >= 19;

  /** Files.exists calls a method of the provider that needs no exception. */
  public static final boolean EXISTS_ASKS_THE_PROVIDER = VERSION >= 20;

  /**
   * Streams and transfers ask for the file's size first, and check their arguments in another
   * order.
   */
  public static final boolean NEWER_TRANSFERS = VERSION >= 21;

  /** A channel can map a file as a MemorySegment. */
  public static final boolean MAPS_SEGMENTS = VERSION >= 21;

  /** Without following links, toRealPath keeps a {@code ..} that follows a kept one. */
  public static final boolean KEEPS_RUNS_OF_DOTS = VERSION >= 21;

  /**
   * Copy asks to read its source, and move to write a directory, before either touches the target.
   */
  public static final boolean CHECKS_SOURCE_FIRST = VERSION >= 22;

  /** The creation time is the inode's birth, and not its last modification. */
  public static final boolean KNOWS_BIRTH_TIME =
      VERSION >= 22 || (VERSION == 21 && UPDATE >= 2) || (VERSION == 17 && UPDATE >= 11);

  /** CREATE_NEW on the empty path fails as on {@code .}, and not with an index out of bounds. */
  public static final boolean CREATE_NEW_HANDLES_EMPTY_PATH = VERSION >= 22;

  /** Input streams do not seek in pipes and devices. */
  public static final boolean STREAMS_KNOW_PIPES = VERSION >= 24;

  /** Copies and symbolic links keep times to the nanosecond, and not the microsecond. */
  public static final boolean ALWAYS_NANOSECONDS = VERSION >= 24;

  /** Using {@code sun.misc.Unsafe} prints a warning. */
  public static final boolean WARNS_OF_UNSAFE = VERSION >= 24;

  /** Looking a file up through one that is no directory is a NoSuchFileException. */
  public static final boolean ENOTDIR_IS_MISSING = VERSION >= 25;

  /**
   * Setting a mode follows links despite NOFOLLOW_LINKS, and needs the right to read or to write.
   */
  public static final boolean CHMOD_ALWAYS_FOLLOWS = VERSION >= 25;

  /** A secure directory stream sets a mode without opening the file. */
  public static final boolean USES_FCHMODAT = VERSION >= 25;

  private Quirks() {}
}
