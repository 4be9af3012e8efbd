package dev.inodium.conformance.laws;

import static dev.inodium.conformance.laws.Subject.assertFails;
import static dev.inodium.conformance.laws.Subject.createFile;
import static dev.inodium.conformance.laws.Subject.user;
import static dev.inodium.vfs.Access.R_OK;
import static dev.inodium.vfs.Access.W_OK;
import static dev.inodium.vfs.Access.X_OK;
import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EPERM;
import static dev.inodium.vfs.Mode.S_ISGID;
import static dev.inodium.vfs.MountFlags.MS_NOEXEC;
import static dev.inodium.vfs.MountFlags.MS_NOSUID;
import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.vfs.Access;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.UnixProcess;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;

/** Modes, owners, ids and exec. */
interface PermissionLaws extends Subject {
  @Law
  default void theModeIsWhatWasRequestedLessTheUmask(
      @ForAll @IntRange(max = 0777) int mode, @ForAll @IntRange(max = 0777) int umask)
      throws ErrnoException {
    given(
        p -> {
          p.umask(umask);
          p.creat("/file", mode);
          p.mkdir("/directory", mode);
          p.mkfifo("/fifo", mode);
          for (String path : List.of("/file", "/directory", "/fifo")) {
            assertThat(p.stat(path).mode()).as(path).isEqualTo(Mode.of(mode & ~umask));
          }
        });
  }

  @Law
  default void exactlyOneClassOfBitsApplies(
      @ForAll @IntRange(max = 0777) int mode, @ForAll boolean owns, @ForAll boolean isMember)
      throws ErrnoException {
    given(
        p -> {
          createFile(p, "/f", Bytes.EMPTY);
          p.chown("/f", owns ? 1000 : 7, isMember ? 200 : 7);
          p.chmod("/f", mode);
          p.setgroups(List.of(200));
          UnixProcess user = user(p, 1000);
          int granted = mode >> (owns ? 6 : isMember ? 3 : 0);
          for (Access right : List.of(R_OK, W_OK, X_OK)) {
            if ((granted & right.bits()) != 0) {
              user.access("/f", right);
            } else {
              assertFails(EACCES, () -> user.access("/f", right));
            }
          }
        });
  }

  @Law
  default void listingAndSearchingAreSeparateRights(
      @ForAll boolean readable, @ForAll boolean searchable) throws ErrnoException {
    given(
        p -> {
          p.mkdir("/d", (readable ? 4 : 0) | (searchable ? 1 : 0));
          createFile(p, "/d/f", Bytes.EMPTY);
          UnixProcess user = user(p, 1000);
          assertThat(user.exists("/d/f")).isEqualTo(searchable);
          if (readable) {
            assertThat(user.listdir("/d")).hasSize(1);
          } else {
            assertFails(EACCES, () -> user.listdir("/d"));
          }
        });
  }

  @Law
  default void rightsAreCheckedAtOpenAndNotAfter(@ForAll("data") Bytes data) throws ErrnoException {
    given(
        p -> {
          p.chmod("/", 0777);
          UnixProcess user = user(p, 1000);
          int fd = user.open("/f", O_RDWR.or(O_CREAT), 0);
          assertThat(user.write(fd, data)).isEqualTo(data.length());
          assertFails(EACCES, () -> user.open("/f", O_RDONLY));
        });
  }

  @Law
  default void aStickyDirectoryLetsOnlyOwnersRemove(
      @ForAll boolean sticky, @ForAll boolean ownsFile, @ForAll boolean ownsDirectory)
      throws ErrnoException {
    given(
        p -> {
          createFile(p, "/f", Bytes.EMPTY);
          p.chown("/f", ownsFile ? 1000 : 7, 7);
          p.chown("/", ownsDirectory ? 1000 : 7, 7);
          p.chmod("/", sticky ? 01777 : 0777);
          UnixProcess user = user(p, 1000);
          if (sticky && !ownsFile && !ownsDirectory) {
            assertFails(EPERM, () -> user.unlink("/f"));
          } else {
            user.unlink("/f");
          }
        });
  }

  @Law
  default void aSetgidDirectoryPassesOnItsGroup(
      @ForAll boolean setgid, @ForAll @IntRange(min = 1, max = 999) int gid) throws ErrnoException {
    given(
        p -> {
          p.chown("/", 0, gid);
          p.chmod("/", setgid ? 02777 : 0777);
          user(p, 1000).mkdir("/d", 0755);
          assertThat(p.stat("/d").gid()).isEqualTo(setgid ? gid : 1000);
          assertThat(p.stat("/d").mode().has(S_ISGID)).isEqualTo(setgid);
        });
  }

  @Law
  default void writeTruncateAndChownClearTheSetIdBits(@ForAll @IntRange(max = 2) int change)
      throws ErrnoException {
    given(
        p -> {
          int fd = createFile(p, "/f", Bytes.EMPTY);
          p.fchmod(fd, Mode.of(06777));
          switch (change) {
            case 0 -> user(p, 1000).write(fd, "x");
            case 1 -> user(p, 1000).truncate("/f", 1);
            default -> p.chown("/f", 1000, 1000);
          }
          assertThat(p.fstat(fd).mode()).isEqualTo(Mode.of(0777));
        });
  }

  @Law
  default void theSavedIdIsTheOnlyWayBack(
      @ForAll boolean keepsRoot, @ForAll @IntRange(min = 1, max = 70000) int uid)
      throws ErrnoException {
    given(
        p -> {
          p.setresuid(uid, uid, keepsRoot ? 0 : uid);
          assertFails(EACCES, () -> p.mkdir("/d", 0755));
          if (keepsRoot) {
            p.setuid(0);
          } else {
            assertFails(EPERM, () -> p.setuid(0));
          }
          assertThat(p.getresuid().effective()).isEqualTo(keepsRoot ? 0 : uid);
        });
  }

  @Law
  default void execLendsTheIdsThatTheModeOffers(
      @ForAll boolean setuid, @ForAll boolean setgid, @ForAll boolean nosuid)
      throws ErrnoException {
    given(
        p -> {
          p.close(createFile(p, "/program", Bytes.EMPTY));
          p.chown("/program", 7, 8);
          p.chmod("/program", 0755 | (setuid ? 04000 : 0) | (setgid ? 02000 : 0));
          p.remount("/", nosuid ? MS_NOSUID : MountFlags.NONE);
          UnixProcess user = user(p, 1000);
          user.execve("/program");
          int uid = setuid && !nosuid ? 7 : 1000;
          int gid = setgid && !nosuid ? 8 : 1000;
          assertThat(List.of(user.getresuid(), user.getresgid()))
              .containsExactly(new Ids(1000, uid, uid), new Ids(1000, gid, gid));
        });
  }

  @Law
  default void execNeedsAnExecuteBitAndClosesWhatIsMarked(
      @ForAll @IntRange(max = 0777) int mode, @ForAll boolean noexec) throws ErrnoException {
    given(
        p -> {
          p.close(createFile(p, "/program", Bytes.EMPTY));
          p.chmod("/program", mode);
          p.remount("/", noexec ? MS_NOEXEC : MountFlags.NONE);
          int marked = p.open("/", O_RDONLY.or(O_CLOEXEC));
          int plain = p.open("/", O_RDONLY);
          if (noexec || (mode & 0111) == 0) {
            assertFails(EACCES, () -> p.execve("/program"));
            p.close(marked);
          } else {
            p.execve("/program");
            assertFails(EBADF, () -> p.close(marked));
          }
          p.close(plain);
        });
  }
}
