package dev.inodium.shell.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Locale;

/** Numbers and failures in words. */
public final class Words {
  private static final int LONGEST_QUOTATION = 120;

  private Words() {}

  /** The start of a text that may be too long to quote in a message. */
  public static String abridged(String text) {
    return text.length() > LONGEST_QUOTATION ? text.substring(0, LONGEST_QUOTATION) + "..." : text;
  }

  /** Such as "1 call" or "2,000 matches". */
  public static String count(long number, String noun) {
    return String.format(
        Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : noun.endsWith("ch") ? "es" : "s");
  }

  /** Why a file could not be used, without the name of an exception. */
  public static String cause(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof DirectoryNotEmptyException) {
      return "the folder is not empty";
    }
    if (failure instanceof NotDirectoryException) {
      return "it is not a folder";
    }
    if (failure instanceof FileSystemLoopException) {
      return "a symbolic link leads in a circle";
    }
    return String.valueOf(
        failure instanceof FileSystemException onFile ? onFile.getReason() : failure.getMessage());
  }
}
