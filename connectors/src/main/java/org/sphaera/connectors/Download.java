package org.sphaera.connectors;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A file of known size that is read from any position. */
abstract class Download implements SeekableByteChannel {
  private long position;
  private boolean open = true;

  /** Reads at least one byte from a position before the end, and returns how many. */
  abstract int read(long from, byte[] into, int offset, int length) throws IOException;

  abstract void disconnect() throws IOException;

  @Override
  public final int read(ByteBuffer into) throws IOException {
    if (!open) {
      throw new ClosedChannelException();
    } else if (position >= size()) {
      return -1;
    }
    int length = (int) Math.min(into.remaining(), size() - position);
    int count = 0;
    if (length > 0 && into.hasArray()) {
      count = read(position, into.array(), into.arrayOffset() + into.position(), length);
      into.position(into.position() + count);
    } else if (length > 0) {
      byte[] bytes = new byte[length];
      count = read(position, bytes, 0, length);
      into.put(bytes, 0, count);
    }
    position += count;
    return count;
  }

  @Override
  public final long position() {
    return position;
  }

  @Override
  public final SeekableByteChannel position(long to) {
    position = to;
    return this;
  }

  @Override
  public final int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public final SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public final boolean isOpen() {
    return open;
  }

  @Override
  public final void close() throws IOException {
    if (open) {
      open = false;
      disconnect();
    }
  }
}
