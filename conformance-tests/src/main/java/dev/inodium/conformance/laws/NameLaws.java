package dev.inodium.conformance.laws;

import static dev.inodium.conformance.laws.Subject.assertFails;
import static dev.inodium.conformance.laws.Subject.contents;
import static dev.inodium.conformance.laws.Subject.createFile;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.ELOOP;
import static dev.inodium.vfs.Errno.ENAMETOOLONG;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DIRECTORY;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.RenameFlags.RENAME_EXCHANGE;
import static dev.inodium.vfs.RenameFlags.RENAME_NOREPLACE;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** Paths, links, directories and rename. */
interface NameLaws extends Subject {
  @Law
  default void aNameIsItsBytes(@ForAll("names") Bytes name) throws ErrnoException {
    given(
        p -> {
          p.mkdir(PathName.of(name), Mode.of(0755));
          assertThat(p.listdir("/")).containsExactly(name);
          p.chdir(PathName.of(name));
          assertThat(p.getcwd()).isEqualTo(Bytes.of("/").concat(name));
        });
  }

  @Law
  default void aNameHasAtMost255Bytes(@ForAll @IntRange(min = 250, max = 260) int length)
      throws ErrnoException {
    given(
        p ->
            assertFails(
                length > PathName.NAME_MAX ? ENAMETOOLONG : ENOENT,
                () -> p.stat("n".repeat(length))));
  }

  @Law
  default void atMostFortyLinksAreFollowed(@ForAll @IntRange(min = 38, max = 43) int links)
      throws ErrnoException {
    given(
        p -> {
          for (int i = 1; i <= links; i++) {
            p.symlink("l" + (i - 1), "/l" + i);
          }
          assertFails(links > 40 ? ELOOP : ENOENT, () -> p.stat("/l" + links));
        });
  }

  @Law
  default void dotDotLeavesWhereALinkLedNotWhereItIs(@ForAll @IntRange(min = 1, max = 6) int depth)
      throws ErrnoException {
    given(
        p -> {
          for (int i = 1; i <= depth + 1; i++) {
            p.mkdir("/d".repeat(i), 0755);
          }
          p.symlink("/d".repeat(depth + 1), "/link");
          assertThat(p.stat("/link/..").ino()).isEqualTo(p.stat("/d".repeat(depth)).ino());
        });
  }

  @Law
  default void dotDotStopsAtTheProcessRoot(@ForAll @IntRange(min = 1, max = 10) int steps)
      throws ErrnoException {
    given(
        p -> {
          p.mkdir("/inner", 0755);
          UnixProcess child = p.fork();
          child.chroot("/inner");
          assertThat(child.stat("/..".repeat(steps)).ino()).isEqualTo(p.stat("/inner").ino());
        });
  }

  @Law
  default void aTrailingSlashDemandsADirectory(@ForAll @IntRange(min = 1, max = 3) int slashes)
      throws ErrnoException {
    given(
        p -> {
          createFile(p, "/f", Bytes.EMPTY);
          p.symlink("/", "/link");
          assertFails(ENOTDIR, () -> p.stat("/f" + "/".repeat(slashes)));
          assertThat(p.lstat("/link" + "/".repeat(slashes)).type()).isEqualTo(FileType.DIRECTORY);
        });
  }

  @Law
  default void hardLinksAreOneFile(@ForAll("data") Bytes data) throws ErrnoException {
    given(
        p -> {
          int fd = createFile(p, "/f", Bytes.EMPTY);
          p.link("/f", "/g");
          p.write(fd, data);
          assertThat(p.stat("/g").isSameFile(p.stat("/f"))).isTrue();
          p.unlink("/f");
          assertThat(contents(p, "/g")).isEqualTo(data);
        });
  }

  @Law
  default void anOpenFileOutlivesItsName(@ForAll("data") Bytes data) throws ErrnoException {
    given(
        p -> {
          int fd = createFile(p, "/f", data);
          p.unlink("/f");
          createFile(p, "/f", Bytes.of("another file"));
          assertThat(p.fstat(fd).nlink()).isZero();
          assertThat(p.pread(fd, data.length() + 1, 0)).isEqualTo(data);
        });
  }

  @Law
  default void exclusiveCreationFailsOnAnyExistingName(@ForAll @IntRange(max = 3) int kind)
      throws ErrnoException {
    given(
        p -> {
          switch (kind) {
            case 0 -> createFile(p, "/x", Bytes.EMPTY);
            case 1 -> p.mkdir("/x", 0755);
            case 2 -> p.mkfifo("/x", 0644);
            default -> p.symlink("/dangling", "/x");
          }
          assertFails(EEXIST, () -> p.open("/x", O_RDWR.or(O_CREAT).or(O_EXCL), 0644));
          assertThat(p.listdir("/")).containsExactly(Bytes.of("x"));
        });
  }

  @Law
  default void renameReplacesRefusesOrExchangesAsAsked(
      @ForAll("data") Bytes first, @ForAll("data") Bytes second) throws ErrnoException {
    given(
        p -> {
          PathName a = PathName.of("/a");
          PathName b = PathName.of("/b");
          int heldOpen = createFile(p, "/a", first);
          createFile(p, "/b", second);
          assertFails(EEXIST, () -> p.renameat2(AT_FDCWD, a, AT_FDCWD, b, RENAME_NOREPLACE));
          p.renameat2(AT_FDCWD, a, AT_FDCWD, b, RENAME_EXCHANGE);
          assertThat(List.of(contents(p, "/a"), contents(p, "/b"))).containsExactly(second, first);
          p.rename(a, b);
          assertThat(p.listdir("/")).containsExactly(Bytes.of("b"));
          assertThat(List.of(contents(p, "/b"), p.pread(heldOpen, 1 << 20, 0)))
              .containsExactly(second, first);
        });
  }

  @Law
  default void aDirectoryDescriptorFollowsItsDirectory(@ForAll("names") Bytes name)
      throws ErrnoException {
    given(
        p -> {
          p.mkdir("/old", 0755);
          int directory = p.open("/old", O_RDONLY.or(O_DIRECTORY));
          p.rename("/old", "/new");
          p.mkdirat(directory, PathName.of(name), Mode.of(0755));
          assertThat(p.listdir("/new")).containsExactly(name);
        });
  }

  @Law
  default void anEntryThatStaysIsReadExactlyOnce(
      @ForAll @Size(min = 1, max = 30) List<Boolean> stays,
      @ForAll @IntRange(min = 24, max = 120) int bufferSize)
      throws ErrnoException {
    given(
        p -> {
          // The oldest stays, since tmpfs starts again when nothing older than its place is left.
          List<Bytes> staying = new ArrayList<>(List.of(Bytes.of("old")));
          Deque<String> leaving = new ArrayDeque<>();
          p.mkdir("old", 0755);
          for (int i = 0; i < stays.size(); i++) {
            p.mkdir("e" + i, 0755);
            if (stays.get(i)) {
              staying.add(Bytes.of("e" + i));
            } else {
              leaving.add("e" + i);
            }
          }
          int fd = p.open("/", O_RDONLY);
          List<Bytes> seen = new ArrayList<>();
          for (List<DirEntry> batch = p.getdents(fd, bufferSize);
              !batch.isEmpty() && seen.size() < 200;
              batch = p.getdents(fd, bufferSize)) {
            batch.forEach(entry -> seen.add(entry.name()));
            if (!leaving.isEmpty()) {
              p.rmdir(leaving.remove());
              p.mkdir("n" + leaving.size(), 0755);
            }
          }
          assertThat(seen).doesNotHaveDuplicates().containsAll(staying);
        });
  }
}
