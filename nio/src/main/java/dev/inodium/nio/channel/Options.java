package dev.inodium.nio.channel;

import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DIRECT;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_SYNC;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.DSYNC;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.inodium.vfs.OpenFlags;
import java.nio.file.OpenOption;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Set;

/** A set of open options, as the flags of open(2). */
record Options(OpenFlags flags, boolean createNew, boolean deleteOnClose) {
  static final Options READING = new Options(O_RDONLY, false, false);
  static final Options REPLACING = new Options(O_WRONLY.or(O_CREAT).or(O_TRUNC), false, false);

  static Options of(Collection<? extends OpenOption> options) {
    if (options.isEmpty()) {
      return READING;
    }
    Set<StandardOpenOption> standard = EnumSet.noneOf(StandardOpenOption.class);
    OpenFlags flags = O_RDONLY;
    boolean noFollow = false;
    for (OpenOption option : options) {
      if (option instanceof StandardOpenOption known) {
        standard.add(known);
      } else if (option == NOFOLLOW_LINKS) {
        noFollow = true;
      } else if (isDirect(option)) {
        flags = O_DIRECT;
      } else {
        throw new UnsupportedOperationException(option + " not supported");
      }
    }
    boolean createNew = standard.contains(CREATE_NEW);
    boolean deleteOnClose = standard.contains(DELETE_ON_CLOSE);
    flags = with(flags, !createNew && (noFollow || deleteOnClose), O_NOFOLLOW);
    flags = with(flags, standard.contains(SYNC), O_SYNC);
    flags = with(flags, standard.contains(DSYNC), O_DSYNC);
    return new Options(flags.or(accessFlags(standard)), createNew, deleteOnClose);
  }

  /** Without writing, the options that create and truncate are ignored. */
  private static OpenFlags accessFlags(Set<StandardOpenOption> options) {
    boolean append = options.contains(APPEND);
    if (append && options.contains(READ)) {
      throw new IllegalArgumentException("READ + APPEND not allowed");
    }
    if (append && options.contains(TRUNCATE_EXISTING)) {
      throw new IllegalArgumentException("APPEND + TRUNCATE_EXISTING not allowed");
    }
    if (!append && !options.contains(WRITE)) {
      return O_RDONLY;
    }
    OpenFlags flags = with(options.contains(READ) ? O_RDWR : O_WRONLY, append, O_APPEND);
    flags = with(flags, options.contains(TRUNCATE_EXISTING), O_TRUNC);
    flags = with(flags, options.contains(CREATE), O_CREAT);
    return with(flags, options.contains(CREATE_NEW), O_CREAT.or(O_EXCL));
  }

  private static OpenFlags with(OpenFlags flags, boolean wanted, OpenFlags more) {
    return wanted ? flags.or(more) : flags;
  }

  /** By name, since javac warns of any use of the class. */
  private static boolean isDirect(OpenOption option) {
    return option.getClass().getName().equals("com.sun.nio.file.ExtendedOpenOption")
        && option.toString().equals("DIRECT");
  }
}
