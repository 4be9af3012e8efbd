package dev.inodium.kernel.file;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileCalls;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Where a read puts its bytes. Room is asked for only once the file knows how many it has, so that
 * a huge count allocates nothing.
 *
 * @param <T> what the read returns
 */
public interface ReadTarget<T> {
  /** The count that was asked for. */
  int requested();

  /** The most that it takes. */
  int capacity();

  /** The buffer to put at most this many bytes in. Called at most once. */
  ByteBuffer room(int count);

  /** The result, once the bytes are put. */
  T result();

  /** Fills the caller's buffer, and gives the count. */
  static ReadTarget<Integer> of(ByteBuffer buffer) {
    if (buffer.isReadOnly()) {
      throw new IllegalArgumentException("cannot read into a read-only buffer");
    }
    int start = buffer.position();
    return new ReadTarget<>() {
      @Override
      public int requested() {
        return buffer.limit() - start;
      }

      @Override
      public int capacity() {
        return requested();
      }

      @Override
      public ByteBuffer room(int count) {
        return buffer;
      }

      @Override
      public Integer result() {
        return buffer.position() - start;
      }
    };
  }

  /** Gives new bytes. */
  static ReadTarget<Bytes> upTo(int requested) {
    if (requested < 0) {
      throw new IllegalArgumentException("cannot read " + requested + " bytes");
    }
    return new ReadTarget<>() {
      private @Nullable ByteBuffer buffer;

      @Override
      public int requested() {
        return requested;
      }

      @Override
      public int capacity() {
        return Math.min(requested, FileCalls.MAX_READ);
      }

      @Override
      public ByteBuffer room(int count) {
        buffer = ByteBuffer.allocate(count);
        return buffer;
      }

      @Override
      public Bytes result() {
        return buffer == null ? Bytes.EMPTY : Bytes.readFrom(buffer.flip());
      }
    };
  }
}
