package org.sphaera.store.codec;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.TreeMap;

/** A source's further columns, each in the fewest bytes that keep every bit of it. */
final class PackedColumns {
  private static final byte SHARED = 0;

  private PackedColumns() {}

  /** The first {@code count} values of each column that has any. */
  static Map<String, ByteBuffer> of(Map<String, double[]> columns, int count) {
    Map<String, ByteBuffer> packed = new TreeMap<>();
    columns.forEach(
        (name, values) -> {
          boolean shared = true;
          boolean narrow = true;
          for (int i = 0; i < count; i++) {
            shared &= Double.compare(values[i], values[0]) == 0;
            narrow &= (float) values[i] == values[i] || Double.isNaN(values[i]);
          }
          if (count > 0 && !(shared && Double.isNaN(values[0]))) {
            packed.put(
                name,
                shared
                    ? Packed.allocate(1 + Double.BYTES).put(SHARED).putDouble(values[0]).flip()
                    : each(values, count, narrow));
          }
        });
    return packed;
  }

  private static ByteBuffer each(double[] values, int count, boolean narrow) {
    int width = narrow ? Float.BYTES : Double.BYTES;
    ByteBuffer bytes = Packed.allocate(1 + width * count).put((byte) width);
    for (int i = 0; i < count; i++) {
      if (narrow) {
        bytes.putFloat((float) values[i]);
      } else {
        bytes.putDouble(values[i]);
      }
    }
    return bytes.flip();
  }

  /** Fills the first {@code count} values of a column. */
  static double[] unpack(ByteBuffer packed, int count, double[] out) {
    ByteBuffer bytes = Packed.view(packed);
    byte width = bytes.get();
    for (int i = 0; i < count; i++) {
      out[i] =
          width == Float.BYTES
              ? bytes.getFloat()
              : width == SHARED && i > 0 ? out[0] : bytes.getDouble();
    }
    return out;
  }
}
