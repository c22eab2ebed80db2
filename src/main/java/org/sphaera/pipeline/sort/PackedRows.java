package org.sphaera.pipeline.sort;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.LongPredicate;
import org.sphaera.mission.Observations;

/** Some measurements of one source, as bytes that the sort moves without decoding them. */
public record PackedRows(byte[] bytes) {
  /** The time, the angle, the error and the detector. */
  static final int ROW_BYTES = Long.BYTES + Double.BYTES + Float.BYTES + Short.BYTES;

  static void put(long time, double angle, float errorUas, short detector, ByteBuffer out) {
    out.putLong(time).putDouble(angle).putFloat(errorUas).putShort(detector);
  }

  int count() {
    return bytes.length / ROW_BYTES;
  }

  public void addTo(Observations observations) {
    int first = observations.count;
    observations.resize(first + count());
    ByteBuffer in = ByteBuffer.wrap(bytes);
    for (int i = first; i < observations.count; i++) {
      observations.time[i] = in.getLong();
      observations.angle[i] = in.getDouble();
      observations.errorUas[i] = in.getFloat();
      observations.detector[i] = in.getShort();
    }
  }

  /**
   * The rows whose times pass a test. They take this object's array, which must not be used again.
   */
  PackedRows retain(LongPredicate time) {
    ByteBuffer view = ByteBuffer.wrap(bytes);
    int end = 0;
    for (int at = 0; at < bytes.length; at += ROW_BYTES) {
      if (time.test(view.getLong(at))) {
        if (end < at) {
          System.arraycopy(bytes, at, bytes, end, ROW_BYTES);
        }
        end += ROW_BYTES;
      }
    }
    return end == bytes.length ? this : new PackedRows(Arrays.copyOf(bytes, end));
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  static PackedRows read(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return new PackedRows(bytes);
  }
}
