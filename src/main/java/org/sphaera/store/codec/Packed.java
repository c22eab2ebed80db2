package org.sphaera.store.codec;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.BitSet;

/** Primitive arrays as Avro {@code bytes}, little-endian: many times faster than Avro's arrays. */
final class Packed {
  private Packed() {}

  static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static ByteBuffer view(ByteBuffer bytes) {
    return bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
  }

  static ByteBuffer of(double[] values) {
    ByteBuffer bytes = allocate(Double.BYTES * values.length);
    bytes.asDoubleBuffer().put(values);
    return bytes;
  }

  static ByteBuffer of(float[] values) {
    ByteBuffer bytes = allocate(Float.BYTES * values.length);
    bytes.asFloatBuffer().put(values);
    return bytes;
  }

  static ByteBuffer of(int[] values) {
    ByteBuffer bytes = allocate(Integer.BYTES * values.length);
    bytes.asIntBuffer().put(values);
    return bytes;
  }

  static ByteBuffer of(long[] values) {
    ByteBuffer bytes = allocate(Long.BYTES * values.length);
    bytes.asLongBuffer().put(values);
    return bytes;
  }

  static ByteBuffer of(char[] values) {
    ByteBuffer bytes = allocate(Character.BYTES * values.length);
    bytes.asCharBuffer().put(values);
    return bytes;
  }

  static ByteBuffer of(short[] values, int count) {
    ByteBuffer bytes = allocate(Short.BYTES * count);
    bytes.asShortBuffer().put(values, 0, count);
    return bytes;
  }

  static ByteBuffer of(BitSet bits) {
    return ByteBuffer.wrap(bits.toByteArray());
  }

  static double[] doubles(ByteBuffer bytes) {
    double[] values = new double[bytes.remaining() / Double.BYTES];
    view(bytes).asDoubleBuffer().get(values);
    return values;
  }

  static float[] floats(ByteBuffer bytes) {
    float[] values = new float[bytes.remaining() / Float.BYTES];
    view(bytes).asFloatBuffer().get(values);
    return values;
  }

  static int[] ints(ByteBuffer bytes) {
    int[] values = new int[bytes.remaining() / Integer.BYTES];
    view(bytes).asIntBuffer().get(values);
    return values;
  }

  static long[] longs(ByteBuffer bytes) {
    long[] values = new long[bytes.remaining() / Long.BYTES];
    view(bytes).asLongBuffer().get(values);
    return values;
  }

  static char[] chars(ByteBuffer bytes) {
    char[] values = new char[bytes.remaining() / Character.BYTES];
    view(bytes).asCharBuffer().get(values);
    return values;
  }

  static BitSet bits(ByteBuffer bytes) {
    return BitSet.valueOf(bytes);
  }
}
