package dev.inodium.kernel.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FileDataTest {
  private static final int SPAN = 70 * FileData.PAGE_SIZE;

  /** A file and the plain array that it should equal. */
  private static final class Pair {
    final FileData data;
    byte[] model;

    Pair(FileData data, byte[] model) {
      this.data = data;
      this.model = model;
    }
  }

  @Test
  void copiesThatSharePagesStayIndependent() {
    Random random = new Random(1);
    PagePool pool = new PagePool(1 << 30);
    List<Pair> pairs = new ArrayList<>(List.of(new Pair(new FileData(), new byte[0])));
    for (int step = 0; step < 2000; step++) {
      Pair pair = pairs.get(random.nextInt(pairs.size()));
      int at = random.nextInt(random.nextBoolean() ? SPAN : 9000);
      switch (random.nextInt(10)) {
        case 0 -> {
          pairs.add(new Pair(pair.data.share(), pair.model.clone()));
          if (pairs.size() > 4) {
            pairs.remove(random.nextInt(4));
          }
        }
        case 1 -> {
          pair.data.resize(at, pool);
          pair.model = Arrays.copyOf(pair.model, at);
        }
        case 2 -> {
          int end = at + 1 + random.nextInt(20_000);
          pair.data.punch(at, end);
          Arrays.fill(
              pair.model,
              Math.min(at, pair.model.length),
              Math.min(end, pair.model.length),
              (byte) 0);
        }
        default -> {
          byte[] bytes = new byte[1 + random.nextInt(FileData.restOfPage(at))];
          random.nextBytes(bytes);
          pair.data.writeInPage(at, ByteBuffer.wrap(bytes), bytes.length, pool);
          pair.model = Arrays.copyOf(pair.model, Math.max(pair.model.length, at + bytes.length));
          System.arraycopy(bytes, 0, pair.model, at, bytes.length);
        }
      }
      for (Pair each : pairs) {
        ByteBuffer read = ByteBuffer.allocate((int) each.data.size());
        each.data.read(0, read, read.capacity());
        assertThat(read.flip().mismatch(ByteBuffer.wrap(each.model)))
            .as("step %d", step)
            .isEqualTo(-1);
      }
    }
    for (Pair pair : pairs) {
      pair.data.resize(0, pool);
      assertThat(List.of(pair.data.pages(), pair.data.heapBytes())).containsOnly(0L);
    }
  }
}
