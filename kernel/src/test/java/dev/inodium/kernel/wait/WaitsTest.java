package dev.inodium.kernel.wait;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.Scripts;
import dev.inodium.kernel.lock.LockOwner;
import dev.inodium.vfs.CallBlockedException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WaitsTest {
  private static final int MANY = 1000;

  private final Waits waits = new Waits(new KernelLock(), /* suspendsCalls= */ true);
  private final Object source = new Object();
  private final List<Integer> served = new ArrayList<>();
  private int tokens;
  private int attempts;

  private record Owner(int pid) implements LockOwner {}

  private record Token(WaitsTest test, int number) implements Wait<Integer> {
    @Override
    public Integer attempt() {
      test.attempts++;
      if (test.tokens == 0) {
        return null;
      }
      test.tokens--;
      test.served.add(number);
      return number;
    }

    @Override
    public Channel channel() {
      return new Channel(test.source, "a token");
    }

    @Override
    public LockOwner file() {
      return new Owner(-1);
    }
  }

  private void queueUp() {
    for (int i = 0; i < MANY; i++) {
      Token token = new Token(this, i);
      assertThatThrownBy(() -> waits.complete(new Owner(token.number), token))
          .isInstanceOf(CallBlockedException.class);
    }
    attempts = 0;
  }

  @Test
  void aChangeToSomethingElseAsksNoWaiter() {
    queueUp();
    waits.wake(new Object());
    waits.settle();

    assertThat(attempts).isZero();
  }

  @Test
  void aLineIsServedInOrderAndOnlyItsFirstIsAsked() {
    queueUp();
    for (int i = 0; i < MANY; i++) {
      tokens++;
      waits.wake(source);
      waits.settle();
    }

    assertThat(served).isEqualTo(IntStream.range(0, MANY).boxed().toList());
    assertThat(attempts).isLessThan(2 * MANY);
    assertThat(waits.toList()).isEmpty();
  }

  @Test
  void aFirstThatEndsAfterItWasWokenPassesItsTurnOn() {
    queueUp();
    tokens++;
    waits.wake(source);
    waits.abortAll(new Owner(0));
    waits.settle();

    assertThat(served).containsExactly(1);
  }

  @Test
  void aDeadlockIsFoundThroughADescriptionThatWaits() {
    Scripts.check(
        """
        fork() = 2
        open("/f", O_RDWR|O_CREAT, 0644) = 3
        [pid 2] open("/f", O_RDWR) = 3
        fcntl(3, F_SETLK, {type=F_WRLCK, whence=SEEK_SET, start=0, len=1}) = 0
        [pid 2] fcntl(3, F_OFD_SETLK, {type=F_WRLCK, whence=SEEK_SET, start=1, len=1}) = 0
        [pid 2] fcntl(3, F_OFD_SETLKW, {type=F_WRLCK, whence=SEEK_SET, start=0, len=1}) = <blocked>
        fcntl(3, F_SETLKW, {type=F_WRLCK, whence=SEEK_SET, start=1, len=1}) = -1 EDEADLK
        """);
  }

  @Test
  void readersAndWritersOfALockTakeTurnsByArrival() {
    Scripts.check(
        """
        fork() = 2
        fork() = 3
        fork() = 4
        fork() = 5
        open("/f", O_RDWR|O_CREAT, 0644) = 3
        [pid 2] open("/f", O_RDWR) = 3
        [pid 3] open("/f", O_RDWR) = 3
        [pid 4] open("/f", O_RDWR) = 3
        [pid 5] open("/f", O_RDWR) = 3
        flock(3, LOCK_EX) = 0
        [pid 2] flock(3, LOCK_EX) = <blocked>
        [pid 3] flock(3, LOCK_SH) = <blocked>
        [pid 4] flock(3, LOCK_EX) = <blocked>
        [pid 5] flock(3, LOCK_SH) = <blocked>
        close(3) = 0
        [pid 3] resume() = <blocked>
        [pid 2] resume() = 0
        [pid 2] close(3) = 0
        [pid 3] resume() = 0
        [pid 5] resume() = 0
        [pid 3] close(3) = 0
        [pid 4] resume() = <blocked>
        [pid 5] close(3) = 0
        [pid 4] resume() = 0
        """);
  }
}
