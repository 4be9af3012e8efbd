package dev.inodium.conformance.survey;

import static dev.inodium.conformance.HostFileSystem.BTRFS;
import static dev.inodium.conformance.HostFileSystem.EXT4;
import static dev.inodium.conformance.HostFileSystem.OVERLAY;
import static dev.inodium.conformance.HostFileSystem.XFS;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EFBIG;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENAMETOOLONG;
import static dev.inodium.vfs.Errno.ENODATA;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOSPC;
import static dev.inodium.vfs.Errno.ENOTEMPTY;
import static dev.inodium.vfs.Errno.ENXIO;
import static dev.inodium.vfs.Errno.EOPNOTSUPP;
import static dev.inodium.vfs.Errno.EPERM;
import static dev.inodium.vfs.Errno.EXDEV;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_KEEP_SIZE;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_PUNCH_HOLE;
import static dev.inodium.vfs.FileType.DIRECTORY;
import static dev.inodium.vfs.FileType.REGULAR;
import static dev.inodium.vfs.OpenFlags.O_DIRECT;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;
import static dev.inodium.vfs.RenameFlags.RENAME_EXCHANGE;
import static dev.inodium.vfs.Whence.SEEK_DATA;
import static dev.inodium.vfs.Whence.SEEK_END;
import static dev.inodium.vfs.Whence.SEEK_HOLE;
import static dev.inodium.vfs.XattrFlags.XATTR_CREATE;

import dev.inodium.conformance.HostFileSystem;
import dev.inodium.vfs.FallocateFlags;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.RenameFlags;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.Whence;
import dev.inodium.vfs.XattrFlags;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The known ways in which other file systems differ from tmpfs, and so from the emulator. Each has
 * a row in docs/file-systems.md. Where several explain a symptom, the first counts.
 */
public enum Difference {
  LARGEST_FILE("a file ends below 16 TiB", EXT4) {
    @Override
    boolean explains(Symptom s, History history) {
      Event e = s.event();
      return (s.isOn(REGULAR) && s.isResultOf("lseek"))
          ? e.hostGives(EINVAL)
              && e.succeeds()
              && Long.parseLong(e.emulator().text()) > EXT4_LARGEST
          : s.isResultOf("pwrite|f?truncate|fallocate")
              && e.hostGives(EFBIG)
              && e.step().call().arguments().stream()
                  .anyMatch(number -> number instanceof Long size && size > EXT4_LARGEST);
    }
  },
  READ_PAST_LARGEST("a read from 16 TiB on leaves the access time alone", EXT4) {
    @Override
    boolean setsUp(Event e) {
      return e.is("pread") && e.succeeds() && e.argument(Long.class) >= EXT4_LARGEST;
    }

    @Override
    boolean explains(Symptom s, History history) {
      return s.isStatus("atime") && follows(s, history);
    }
  },
  CAPACITY(
      "the size and the number of inodes are the image's own, whatever boot asks for",
      EXT4,
      XFS,
      BTRFS,
      OVERLAY) {
    @Override
    boolean explains(Symptom s, History history) {
      Event e = s.event();
      return e.is("f?statvfs")
          ? s.field().matches("blocks|bfree|files|ffree")
          : e.emulatorGives(ENOSPC) || e.writesMore() > 0;
    }
  },
  INODE_REUSE("a new file can get the inode number of a removed one", EXT4, XFS) {
    @Override
    boolean explains(Symptom s, History history) {
      return s.isStatus("ino") && history.hasOnlyReusedNumbers();
    }
  },
  LISTING_ORDER(
      "getdents gives entries in another order, and so other ones of those that come and go"
          + " meanwhile",
      EXT4,
      XFS,
      BTRFS,
      OVERLAY) {
    @Override
    boolean explains(Symptom s, History history) {
      Event e = s.event();
      // Whether the next entry fits depends on which it is.
      return s.isResultOf("getdents")
          && (e.succeeds() || e.emulatorGives(EINVAL))
          && (e.hostSucceeds() || e.hostGives(EINVAL));
    }
  },
  DIRECTORY_OFFSETS(
      "a directory has other offsets, which shows in lseek and in what counts from them",
      EXT4,
      XFS,
      BTRFS,
      OVERLAY) {
    @Override
    boolean setsUp(Event e) {
      return e.isOn(DIRECTORY)
          && (e.is("getdents|lseek")
              || (e.is("F_.*LKW?") && e.argument(LockRequest.class).whence() == SEEK_END));
    }

    @Override
    boolean explains(Symptom s, History history) {
      Event e = s.event();
      return s.isOn(DIRECTORY)
          && !e.emulatorGives(ENOENT)
          && (s.isResultOf("lseek")
              || (s.isResultOf("read|lockf|F_.*LKW?") && (setsUp(e) || follows(s, history))));
    }
  },
  DIRECTORY_SIZE("a directory has another size", EXT4, XFS, BTRFS) {
    @Override
    boolean explains(Symptom s, History history) {
      return s.isStatus("size") && s.isOn(DIRECTORY);
    }
  },
  DIRECTORY_LINKS(
      "a directory's link count is 1 (on overlay, only if it is in the lower layer, as the root"
          + " is)",
      BTRFS,
      OVERLAY) {
    @Override
    boolean explains(Symptom s, History history) {
      return s.isStatus("nlink") && s.isOn(DIRECTORY) && s.real().orElseThrow().nlink() == 1;
    }
  },
  BLOCKS("a file takes another number of blocks", EXT4, XFS, BTRFS) {
    @Override
    boolean explains(Symptom s, History history) {
      return s.isStatus("blocks");
    }
  },
  FALLOCATE_MODES(
      "fallocate can also zero a range, and on ext4 and XFS remove or insert one",
      EXT4,
      XFS,
      BTRFS) {
    @Override
    boolean explains(Symptom s, History history) {
      return s.isResultOf("fallocate") && s.isOn(REGULAR) && s.event().emulatorGives(EOPNOTSUPP);
    }
  },
  FALLOCATE_LIMIT(
      "RLIMIT_FSIZE does not hold for fallocate that keeps the size", EXT4, XFS, BTRFS) {
    @Override
    boolean explains(Symptom s, History history) {
      Event e = s.event();
      return s.isResultOf("fallocate")
          && e.emulatorGives(EFBIG)
          && e.argument(FallocateFlags.class).has(FALLOC_FL_KEEP_SIZE)
          && (e.hostSucceeds() || e.hostGives(ENOSPC));
    }
  },
  LIMITED_FALLOCATE(
      "a fallocate that RLIMIT_FSIZE refuses still sets the times and clears the set-id bits",
      EXT4,
      XFS) {
    @Override
    boolean setsUp(Event e) {
      return e.is("fallocate") && e.emulatorGives(EFBIG) && e.hostGives(EFBIG);
    }

    @Override
    boolean explains(Symptom s, History history) {
      return follows(s, history) && (s.isStatus("[mc]time") || showsKeptSetIdBits(s, history));
    }
  },
  FAILED_FALLOCATE(
      "a fallocate that fails with ENOSPC can set the times and clear the set-id bits, keep the"
          + " space that it got, and leave the file longer",
      EXT4,
      XFS,
      BTRFS,
      OVERLAY) {
    @Override
    boolean setsUp(Event e) {
      return e.is("fallocate") && e.hostGives(ENOSPC);
    }

    @Override
    boolean explains(Symptom s, History history) {
      return (history.hasTouchedAny(this)
              && (s.event().hostGives(ENOSPC) || s.event().writesMore() < 0))
          || (follows(s, history)
              && (s.isStatus("size|crc32|mode|[mc]time") || s.isResultOf("p?read|lseek")));
    }
  },
  REFUSED_FALLOCATE(
      "a fallocate that fails with EOPNOTSUPP or EFBIG still clears the set-id bits", OVERLAY) {
    @Override
    boolean setsUp(Event e) {
      return e.is("fallocate") && (e.hostGives(EOPNOTSUPP) || e.hostGives(EFBIG));
    }

    @Override
    boolean explains(Symptom s, History history) {
      return s.isStatus("mode") && showsKeptSetIdBits(s, history);
    }
  },
  NEGATIVE_SEEK("SEEK_DATA and SEEK_HOLE take a negative offset for 0", BTRFS) {
    @Override
    boolean explains(Symptom s, History history) {
      return s.isResultOf("lseek")
          && s.event().emulatorGives(ENXIO)
          && s.event().argument(Long.class) < 0;
    }
  },
  HOLES(
      "SEEK_DATA and SEEK_HOLE find other holes in a file that was allocated or truncated",
      EXT4,
      XFS,
      BTRFS) {
    @Override
    boolean setsUp(Event e) {
      return e.succeeds() && e.is("fallocate|f?truncate");
    }

    @Override
    boolean explains(Symptom s, History history) {
      return s.isResultOf("lseek")
          && follows(s, history)
          && List.of(SEEK_DATA, SEEK_HOLE).contains(s.event().argument(Whence.class));
    }
  },
  DIRECT_ALIGNMENT(
      "O_DIRECT refuses an offset or a length that is no multiple of the sector size", EXT4, XFS) {
    @Override
    boolean explains(Symptom s, History history) {
      return s.isResultOf("p?(read|write)")
          && s.event().flags().has(O_DIRECT)
          && s.event().hostGives(EINVAL);
    }
  },
  XATTR_SPACE(
      "a file's attributes must fit one block on ext4, and each about 16 KiB on btrfs",
      EXT4,
      BTRFS) {
    @Override
    boolean explains(Symptom s, History history) {
      return s.isResultOf("f?setxattr") && s.event().hostGives(ENOSPC);
    }
  },
  XATTR_BOTH_FLAGS("XATTR_CREATE together with XATTR_REPLACE counts as XATTR_CREATE", XFS) {
    @Override
    boolean explains(Symptom s, History history) {
      return s.isResultOf("f?setxattr")
          && s.event().emulatorGives(ENODATA)
          && s.event().hostSucceeds()
          && s.event().argument(XattrFlags.class).has(XATTR_CREATE);
    }
  },
  TRUSTED_NAMES("listxattr shows the names of trusted attributes to every user", BTRFS) {
    @Override
    boolean explains(Symptom s, History history) {
      String others = s.event().host().text().replaceAll("\"trusted\\.[^\"]*\"(, )?", "");
      return s.isResultOf("f?listxattr") && others.equals(s.event().emulator().text());
    }
  },
  TIME_RANGE(
      "times are clamped to the years from 1901 to 2446 on ext4, and to 2486 on XFS", EXT4, XFS) {
    @Override
    boolean explains(Symptom s, History history) {
      if (!s.isStatus("[am]time")) {
        return false;
      }
      Function<Stat, Timespec> field = s.field().equals("atime") ? Stat::atime : Stat::mtime;
      long asked = field.apply(s.file().orElseThrow()).sec();
      long kept = field.apply(s.real().orElseThrow()).sec();
      return (kept == Integer.MIN_VALUE && asked < kept)
          || (LAST_SECONDS.contains(kept) && asked > kept);
    }
  },
  EMPTY_READ("a read of no bytes leaves the access time alone", EXT4, XFS, BTRFS, OVERLAY) {
    @Override
    boolean setsUp(Event e) {
      return e.is("p?read")
          && e.isOn(REGULAR)
          && e.succeeds()
          && e.argument("count", Integer.class) == 0;
    }

    @Override
    boolean explains(Symptom s, History history) {
      return s.isStatus("atime") && follows(s, history);
    }
  },
  DIRECT_READ_AT_END("an O_DIRECT read at the end of a file leaves the access time alone", BTRFS) {
    @Override
    boolean setsUp(Event e) {
      return e.is("p?read")
          && e.isOn(REGULAR)
          && e.flags().has(O_DIRECT)
          && e.emulator().text().equals("\"\"");
    }

    @Override
    boolean explains(Symptom s, History history) {
      return s.isStatus("atime") && follows(s, history);
    }
  },
  IDLE_TRUNCATE(
      "truncate to the size that a file has sets its times always (ext4) or never (XFS, btrfs), and"
          + " not only if it has data",
      EXT4,
      XFS,
      BTRFS) {
    @Override
    boolean setsUp(Event e) {
      return e.truncatesToItsSize();
    }

    @Override
    boolean explains(Symptom s, History history) {
      return s.isStatus("[mc]time") && follows(s, history);
    }
  },
  TRUNCATE_KEEPS_SET_ID("truncating an empty file to 0 keeps its set-id bits", XFS) {
    @Override
    boolean setsUp(Event e) {
      return e.truncatesToItsSize()
          && e.argument(Long.class) == 0
          && (e.file().orElseThrow().mode().bits() & 06000) != 0;
    }

    @Override
    boolean explains(Symptom s, History history) {
      return showsKeptSetIdBits(s, history);
    }
  },
  IDLE_PUNCH(
      "punching a hole where there is no data leaves the times and set-id bits alone", BTRFS) {
    @Override
    boolean setsUp(Event e) {
      return e.is("fallocate")
          && e.succeeds()
          && e.argument(FallocateFlags.class).has(FALLOC_FL_PUNCH_HOLE);
    }

    @Override
    boolean explains(Symptom s, History history) {
      return (s.isStatus("[mc]time") && follows(s, history)) || showsKeptSetIdBits(s, history);
    }
  },
  EXCHANGE_TIMES(
      "RENAME_EXCHANGE sets the times only of directories that change their parent, and also their"
          + " modification time",
      XFS) {
    @Override
    boolean setsUp(Event e) {
      return e.is("renameat2")
          && e.succeeds()
          && e.argument(RenameFlags.class).has(RENAME_EXCHANGE);
    }

    @Override
    boolean explains(Symptom s, History history) {
      return follows(s, history) && s.isStatus(s.isOn(DIRECTORY) ? "[mc]time" : "ctime");
    }
  },
  FIFO_TIMES("writing to a FIFO leaves its times alone", OVERLAY) {
    @Override
    boolean setsUp(Event e) {
      return e.is("write") && e.isOn(FileType.FIFO);
    }

    @Override
    boolean explains(Symptom s, History history) {
      return s.isStatus("[mc]time") && follows(s, history);
    }
  },
  FAILED_RENAME(
      "a rename of a directory that fails with ENOTEMPTY can set its change time", OVERLAY) {
    @Override
    boolean setsUp(Event e) {
      return e.is("rename.*") && e.hostGives(ENOTEMPTY);
    }

    @Override
    boolean explains(Symptom s, History history) {
      return s.isStatus("ctime") && s.isOn(DIRECTORY) && follows(s, history);
    }
  },
  LOWER_RENAME("renaming a directory of the lower layer gives EXDEV", OVERLAY) {
    @Override
    boolean explains(Symptom s, History history) {
      return s.isResultOf("rename.*") && s.event().hostGives(EXDEV) && s.event().succeeds();
    }
  },
  RENAME_ONTO_FULL("rename onto a directory that has entries gives EEXIST, not ENOTEMPTY", XFS) {
    @Override
    boolean explains(Symptom s, History history) {
      return s.isResultOf("rename.*")
          && s.event().emulatorGives(ENOTEMPTY)
          && s.event().hostGives(EEXIST);
    }
  },
  LONG_TARGET("the target of a symbolic link has at most 1023 bytes", XFS) {
    @Override
    boolean explains(Symptom s, History history) {
      return s.isResultOf("symlink(at)?")
          && s.event().hostGives(ENAMETOOLONG)
          && s.event().argument(PathName.class).length() > 1023;
    }
  },
  TMPFILE_IN_REMOVED("O_TMPFILE in a removed directory gives EPERM", EXT4) {
    @Override
    boolean explains(Symptom s, History history) {
      Event e = s.event();
      return s.isResultOf("open(at)?")
          && e.argument(OpenFlags.class).has(O_TMPFILE)
          && e.succeeds()
          && e.hostGives(EPERM);
    }
  },
  WHITEOUT("the character device 0:0 cannot be made, since it marks a removed name", OVERLAY) {
    @Override
    boolean explains(Symptom s, History history) {
      Event e = s.event();
      return s.isResultOf("mknod(at)?")
          && e.hostGives(EPERM)
          && FileType.ofMode(e.argument(Mode.class).bits())
              .equals(Optional.of(FileType.CHARACTER_DEVICE))
          && e.argument("major", Integer.class) == 0
          && e.argument("minor", Integer.class) == 0;
    }
  },
  ;

  private static final long EXT4_LARGEST = (1L << 44) - 4096;

  /** The last that ext4 and XFS can store. */
  private static final Set<Long> LAST_SECONDS = Set.of(15_032_385_535L, 16_299_260_424L);

  private final String rule;

  @SuppressWarnings("ImmutableEnumChecker") // It is a copy that cannot be changed.
  private final List<HostFileSystem> fileSystems;

  Difference(String rule, HostFileSystem... fileSystems) {
    this.rule = rule;
    this.fileSystems = List.of(fileSystems);
  }

  /** What those file systems do, in words. */
  public String rule() {
    return rule;
  }

  /** Those that have it. */
  public List<HostFileSystem> fileSystems() {
    return fileSystems;
  }

  abstract boolean explains(Symptom symptom, History history);

  /** Whether the event, even if its results agree, leaves its file different on the host. */
  boolean setsUp(Event event) {
    return false;
  }

  void note(Event event, History history) {
    if (setsUp(event)) {
      event.files().forEach(file -> history.touch(this, file));
    }
  }

  /**
   * The bits show in the mode, and keep other users from a link, or from a chown that would clear
   * them.
   */
  final boolean showsKeptSetIdBits(Symptom s, History history) {
    if (s.isStatus("mode")) {
      return follows(s, history)
          && ((s.real().orElseThrow().mode().bits() ^ s.file().orElseThrow().mode().bits())
                  & ~06000)
              == 0;
    }
    return history.hasTouchedAny(this)
        && s.isResultOf("link(at)?|[lf]?chown(at)?")
        && s.event().hostGives(EPERM);
  }

  /** Whether an earlier event has set this difference up for the symptom's file. */
  final boolean follows(Symptom symptom, History history) {
    return history.hasTouched(this, symptom.file());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
