package dev.inodium.nio.channel;

import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.nio.attribute.BasicStatus;
import dev.inodium.nio.jdk.Quirks;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Stat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousCloseException;

/** An input stream on a descriptor. */
final class FileInput extends InputStream {
  private final OpenFile file;

  FileInput(OpenFile file) {
    this.file = file;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) == 1 ? Byte.toUnsignedInt(one[0]) : -1;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    ByteBuffer into = ByteBuffer.wrap(bytes, offset, length);
    try {
      return length == 0 ? 0 : file.read(into, OpenFile.AT_OFFSET);
    } catch (AsynchronousCloseException e) {
      // The JDK's stream takes a close under a waiting read for the end of the file.
      return -1;
    }
  }

  @Override
  public int available() throws IOException {
    if (!Quirks.STREAMS_KNOW_PIPES) {
      return (int) Math.max(0, Math.min(Integer.MAX_VALUE, file.size() - file.position()));
    }
    // Beyond the end of the file this is negative, as the JDK's is.
    Stat status = file.status();
    return status.type() == FileType.REGULAR
        ? (int) Math.min(Integer.MAX_VALUE, status.size() - file.position())
        : 0;
  }

  @Override
  public long skip(long count) throws IOException {
    if (isPipeOrDevice()) {
      return super.skip(count);
    }
    long from = file.position();
    long to = count > 0 ? from + Math.min(count, file.size() - from) : Math.max(0, from + count);
    return file.seek(to, SEEK_SET) - from;
  }

  private boolean isPipeOrDevice() throws IOException {
    return Quirks.STREAMS_KNOW_PIPES && new BasicStatus(file.process, file.status()).isOther();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
