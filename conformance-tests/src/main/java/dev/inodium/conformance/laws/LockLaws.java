package dev.inodium.conformance.laws;

import static dev.inodium.conformance.laws.Subject.assertBlocks;
import static dev.inodium.conformance.laws.Subject.assertFails;
import static dev.inodium.conformance.laws.Subject.createFile;
import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.Errno.EDEADLK;
import static dev.inodium.vfs.FlockFlags.LOCK_EX;
import static dev.inodium.vfs.FlockFlags.LOCK_NB;
import static dev.inodium.vfs.FlockFlags.LOCK_SH;
import static dev.inodium.vfs.LockType.F_RDLCK;
import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.HeldLock;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.LockType;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** Record locks, OFD locks and flock. */
interface LockLaws extends Subject {
  LockRequest EVERYTHING = LockRequest.of(F_WRLCK, 0, 0);

  @Provide
  default Arbitrary<List<LockRequest>> requests() {
    return Combinators.combine(
            Arbitraries.of(F_RDLCK, F_WRLCK, F_UNLCK),
            Arbitraries.longs().between(0, 15),
            Arbitraries.longs().between(1, 8))
        .as(LockRequest::of)
        .list()
        .ofMaxSize(10);
  }

  @Law
  default void rangesSplitAndMergeAsIfEachByteWereLockedAlone(
      @ForAll("requests") List<LockRequest> requests) throws ErrnoException {
    given(
        p -> {
          int fd = createFile(p, "/f", Bytes.EMPTY);
          LockType[] model = new LockType[25];
          Arrays.fill(model, F_UNLCK);
          for (LockRequest request : requests) {
            p.fcntlSetLk(fd, request);
            Arrays.fill(
                model,
                (int) request.start(),
                (int) (request.start() + request.len()),
                request.type());
          }
          UnixProcess other = p.fork();
          for (int start = 0, end = 0; start < model.length; start = end) {
            while (end < model.length && model[end] == model[start]) {
              end++;
            }
            Optional<HeldLock> expected =
                model[start] == F_UNLCK
                    ? Optional.empty()
                    : Optional.of(new HeldLock(model[start], start, (long) end - start, p.pid()));
            assertThat(other.fcntlGetLk(fd, LockRequest.of(F_WRLCK, start, (long) end - start)))
                .isEqualTo(expected);
          }
        });
  }

  @Law
  default void anyCloseDropsAProcessesLocksButNotADescriptions(@ForAll boolean ofDescription)
      throws ErrnoException {
    given(
        p -> {
          int fd = createFile(p, "/f", Bytes.EMPTY);
          if (ofDescription) {
            p.fcntlOfdSetLk(fd, EVERYTHING);
          } else {
            p.fcntlSetLk(fd, EVERYTHING);
          }
          UnixProcess child = p.fork();
          assertFails(EAGAIN, () -> child.fcntlSetLk(fd, EVERYTHING));
          p.close(p.open("/f", O_RDONLY));
          assertThat(child.fcntlGetLk(fd, EVERYTHING).isPresent()).isEqualTo(ofDescription);
        });
  }

  @Law
  default void flockLastsUntilTheDescriptionsLastClose(
      @ForAll @IntRange(min = 1, max = 4) int copies) throws ErrnoException {
    given(
        p -> {
          Deque<Integer> descriptors = new ArrayDeque<>(List.of(createFile(p, "/f", Bytes.EMPTY)));
          while (descriptors.size() < copies) {
            descriptors.add(p.dup(descriptors.element()));
          }
          int other = p.open("/f", O_RDWR);
          p.flock(descriptors.element(), LOCK_EX);
          p.fcntlOfdSetLk(other, EVERYTHING);
          for (int fd : descriptors) {
            assertFails(EAGAIN, () -> p.flock(other, LOCK_SH.or(LOCK_NB)));
            p.close(fd);
          }
          p.flock(other, LOCK_SH.or(LOCK_NB));
        });
  }

  @Law
  default void locksAreAdvisory(@ForAll("data") Bytes data) throws ErrnoException {
    given(
        p -> {
          int fd = createFile(p, "/f", Bytes.EMPTY);
          p.fcntlSetLk(fd, EVERYTHING);
          assertThat(p.fork().write(fd, data)).isEqualTo(data.length());
        });
  }

  @Law
  default void theWaitThatWouldCloseACycleIsRefused(@ForAll @IntRange(min = 2, max = 8) int length)
      throws ErrnoException {
    given(
        p -> {
          int fd = createFile(p, "/f", Bytes.EMPTY);
          List<UnixProcess> ring = new ArrayList<>();
          for (int i = 0; i < length; i++) {
            ring.add(p.fork());
            ring.get(i).fcntlSetLk(fd, LockRequest.of(F_WRLCK, i, 1));
          }
          for (int i = 0; i < length - 1; i++) {
            UnixProcess waiter = ring.get(i);
            LockRequest next = LockRequest.of(F_WRLCK, i + 1L, 1);
            assertBlocks(() -> waiter.fcntlSetLkW(fd, next));
          }
          UnixProcess last = ring.get(length - 1);
          assertFails(EDEADLK, () -> last.fcntlSetLkW(fd, LockRequest.of(F_WRLCK, 0, 1)));
          assertThat(ring.get(length - 2).resume()).isEqualTo(Result.BLOCKED);
          last.exit();
          assertThat(ring.get(length - 2).resume()).isEqualTo(Result.ZERO);
        });
  }
}
