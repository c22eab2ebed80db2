package org.sphaera.store.codec;

import java.io.OutputStream;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** Byte buffers that outlive a pipeline's threads, so that each file does not allocate its own. */
public final class Buffers {
  /** Each thread keeps one, and the heap has other uses. */
  private static final long LARGEST_KEPT =
      Math.max(
          48 << 20,
          Runtime.getRuntime().maxMemory() / (16L * Runtime.getRuntime().availableProcessors()));

  private final Deque<Buffer> idle = new ConcurrentLinkedDeque<>();

  /** A growing array of bytes, of which the first {@code size} are in use. */
  public static final class Buffer extends OutputStream {
    public byte[] bytes;
    public int size;

    public Buffer(int capacity) {
      bytes = new byte[capacity];
    }

    void reserve(int more) {
      if (size + more > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(size + more, bytes.length + bytes.length / 2));
      }
    }

    @Override
    public void write(int value) {
      reserve(1);
      bytes[size++] = (byte) value;
    }

    @Override
    public void write(byte[] from, int offset, int length) {
      reserve(length);
      System.arraycopy(from, offset, bytes, size, length);
      size += length;
    }
  }

  public Buffer take() {
    Buffer buffer = idle.poll();
    return buffer == null ? new Buffer(1 << 16) : buffer;
  }

  public void give(Buffer buffer) {
    buffer.size = 0;
    if (buffer.bytes.length <= LARGEST_KEPT) {
      idle.push(buffer);
    }
  }
}
