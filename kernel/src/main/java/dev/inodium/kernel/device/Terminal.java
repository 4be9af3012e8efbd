package dev.inodium.kernel.device;

import static dev.inodium.vfs.Errno.ENOSPC;

import dev.inodium.kernel.machine.Memory;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * A terminal in canonical mode without echo or editing: programs read what was typed a line at a
 * time. See termios(3).
 */
public final class Terminal {
  private static final byte END_OF_FILE = 4;

  private final Memory memory;
  private final ByteArrayOutputStream unfinished = new ByteArrayOutputStream();
  private final Deque<ByteBuffer> lines = new ArrayDeque<>(0);
  private ByteArrayOutputStream output = new ByteArrayOutputStream();

  private @Nullable Object waitingRead;

  public Terminal(Memory memory) {
    this.memory = memory;
  }

  public void type(Bytes input) {
    for (int i = 0; i < input.length(); i++) {
      byte key = input.byteAt(i);
      if (key != END_OF_FILE) {
        unfinished.write(key);
      }
      if (key == END_OF_FILE || key == '\n') {
        lines.add(ByteBuffer.wrap(unfinished.toByteArray()));
        unfinished.reset();
      }
    }
  }

  /** Reads take turns: this is false while another one waits for its line. */
  public boolean isTurnOf(Object read) {
    return waitingRead == null || waitingRead == read;
  }

  public void keepTurn(Object read) {
    waitingRead = read;
  }

  public void endTurn(Object read) {
    if (waitingRead == read) {
      waitingRead = null;
    }
  }

  public boolean hasLine() {
    return !lines.isEmpty();
  }

  /** Takes up to {@code count} bytes of the next line. */
  public Bytes read(int count) {
    ByteBuffer line = lines.element();
    byte[] taken = new byte[Math.min(count, line.remaining())];
    if (!line.get(taken).hasRemaining()) {
      lines.remove();
    }
    return Bytes.copyOf(taken);
  }

  public void write(Bytes text) throws ErrnoException {
    if (3L * text.length() > memory.free() || text.length() > (1 << 30) - output.size()) {
      throw memory.exhausted(ENOSPC);
    }
    output.writeBytes(text.toByteArray());
    memory.add(3L * text.length());
  }

  /** Three times the output, since the buffer doubles by copying. */
  public long heapBytes() {
    return 3L * output.size();
  }

  public Bytes takeOutput() {
    Bytes text = Bytes.copyOf(output.toByteArray());
    memory.add(-heapBytes());
    output = new ByteArrayOutputStream();
    return text;
  }
}
