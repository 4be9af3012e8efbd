package dev.inodium.junit;

import dev.inodium.nio.testkit.TreePrinter;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;

/**
 * Copies and prints whole trees, on any file systems. Symbolic links below the top are never
 * followed.
 */
public final class Trees {
  private Trees() {}

  /**
   * Copies what is in one directory into another, with modes, symbolic links, hard links and times,
   * but not owners. The target is created if it is missing, and then gets the source's mode and
   * times. Nothing is overwritten.
   *
   * @throws java.nio.file.FileAlreadyExistsException if a file is in the way
   * @throws FileSystemException at a pipe, socket or device, at a name that is not valid text, or
   *     if the target lies inside the source
   */
  public static void copy(Path fromDirectory, Path toDirectory) throws IOException {
    new TreeCopy().run(fromDirectory, toDirectory);
  }

  /**
   * A line for each file, sorted, with its type and mode, and its size or target. A directory that
   * cannot be read says so.
   */
  public static String print(Path top) throws IOException {
    return TreePrinter.print(top, Integer.MAX_VALUE);
  }
}
