package org.sphaera.store.codec;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.avro.io.BinaryDecoder;
import org.jspecify.annotations.Nullable;

/**
 * Gives Avro's {@code bytes} as views of the buffer that is being decoded. Most of a file is packed
 * arrays, and a copy of each would double the collector's work.
 */
final class LendingDecoder extends BinaryDecoder {
  private final Buffers.Buffer buffer;

  /** For Avro's factory to set upon the same buffer. */
  LendingDecoder(Buffers.Buffer buffer) {
    this.buffer = buffer;
  }

  @Override
  public ByteBuffer readBytes(@Nullable ByteBuffer old) throws IOException {
    int length = readInt();
    int at = buffer.size - inputStream().available();
    skipFixed(length);
    return ByteBuffer.wrap(buffer.bytes).slice(at, length);
  }
}
