package dev.inodium.nio.channel;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** An output stream on a descriptor, which goes on after a short write. */
final class FileOutput extends OutputStream {
  private final OpenFile file;

  FileOutput(OpenFile file) {
    this.file = file;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    ByteBuffer from = ByteBuffer.wrap(bytes, offset, length);
    while (from.hasRemaining()) {
      if (file.write(from, OpenFile.AT_OFFSET) <= 0) {
        throw new RuntimeException("no bytes written");
      }
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
