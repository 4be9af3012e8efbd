package dev.inodium.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;

/** Numbers and failures in words. */
public final class Words {
  private Words() {}

  static String count(long number, String noun) {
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
    if (failure instanceof java.nio.file.FileSystemLoopException) {
      return "a symbolic link leads in a circle";
    }
    return String.valueOf(
        failure instanceof FileSystemException onFile ? onFile.getReason() : failure.getMessage());
  }
}
