package org.sphaera.store.codec;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.sphaera.kernel.attitude.KnotSet;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.mission.Detector;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.Observations;
import org.sphaera.store.avro.StoredObservations;

/**
 * The measurements of a shard, one record of packed columns a source. An angle or error that
 * repeats the last one on the same line is not stored again, which leaves about 11 bytes for a
 * simulated measurement.
 */
public record ObservationFile(String path) implements Shard.Measurements {
  private static final int NEW_ANGLE = 1 << 13;
  private static final int NEW_ERROR = 1 << 14;
  private static final int LINES = Detector.LINE_MASK + 1;

  /** Writes the sources that {@code content} hands to its argument, in order. */
  public Coverage write(KnotGrid grid, Consumer<Consumer<Observations>> content) {
    BitSet knots = new BitSet();
    Encoder encoder = new Encoder();
    SealedFiles.<StoredObservations>write(
        path,
        StoredObservations.getClassSchema(),
        out ->
            content.accept(
                observations -> {
                  KnotSet.mark(grid, observations, knots);
                  out.accept(encoder.encode(observations));
                }));
    return new Coverage(
        KnotSet.of(knots),
        encoder.alongScan,
        encoder.acrossScan,
        0,
        encoder.weights.build().toArray());
  }

  @Override
  public void forEach(Shard.Visitor visitor) {
    Observations observations = new Observations();
    double[] lastAngle = new double[LINES];
    float[] lastError = new float[LINES];
    int[] source = {0};
    SealedFiles.<StoredObservations>read(
        path,
        StoredObservations.getClassSchema(),
        true,
        record -> {
          decode(record, observations, lastAngle, lastError);
          visitor.visit(source[0]++, observations);
        });
  }

  /** Packs one source after another. A record is valid until the next. */
  private static final class Encoder {
    int alongScan;
    int acrossScan;
    final DoubleStream.Builder weights = DoubleStream.builder();
    private final double[] lastAngle = new double[LINES];
    private final float[] lastError = new float[LINES];
    private ByteBuffer time = Packed.allocate(0);
    private short[] detectors = new short[0];
    private double[] angles = new double[0];
    private float[] errors = new float[0];

    StoredObservations encode(Observations observations) {
      int count = observations.count;
      if (detectors.length < count) {
        time = Packed.allocate(Long.BYTES * 2 * count);
        detectors = new short[2 * count];
        angles = new double[2 * count];
        errors = new float[2 * count];
      }
      time.clear().asLongBuffer().put(observations.time, 0, count);
      Arrays.fill(lastAngle, Double.NaN);
      Arrays.fill(lastError, Float.NaN);
      int across = 0;
      double weight = 0;
      int newAngles = 0;
      int newErrors = 0;
      for (int i = 0; i < count; i++) {
        int detector = observations.detector[i];
        int line = detector & Detector.LINE_MASK;
        across += Detector.acrossScan(detector) ? 1 : 0;
        weight +=
            Detector.acrossScan(detector)
                ? 0
                : 1 / (observations.errorUas[i] * observations.errorUas[i]);
        if (observations.angle[i] != lastAngle[line]) {
          lastAngle[line] = observations.angle[i];
          angles[newAngles++] = lastAngle[line];
          detector |= NEW_ANGLE;
        }
        if (observations.errorUas[i] != lastError[line]) {
          lastError[line] = observations.errorUas[i];
          errors[newErrors++] = lastError[line];
          detector |= NEW_ERROR;
        }
        detectors[i] = (short) detector;
      }
      weights.add(weight);
      acrossScan += across;
      alongScan += count - across;
      return new StoredObservations(
          time.limit(Long.BYTES * count),
          Packed.of(detectors, count),
          Packed.of(Arrays.copyOf(angles, newAngles)),
          Packed.of(Arrays.copyOf(errors, newErrors)),
          Packed.of(observations.zeta),
          PackedColumns.of(observations.columns, count));
    }
  }

  private static void decode(
      StoredObservations record, Observations out, double[] lastAngle, float[] lastError) {
    int count = record.getTime().remaining() / Long.BYTES;
    out.resize(count);
    Packed.view(record.getTime()).asLongBuffer().get(out.time, 0, count);
    Packed.view(record.getDetector()).asShortBuffer().get(out.detector, 0, count);
    out.zeta = Packed.floats(record.getZeta());
    out.columns.keySet().retainAll(record.getColumns().keySet());
    record
        .getColumns()
        .forEach((name, bytes) -> PackedColumns.unpack(bytes, count, out.column(name)));
    double[] angles = Packed.doubles(record.getAngle());
    float[] errors = Packed.floats(record.getError());
    for (int i = 0, angle = 0, error = 0; i < count; i++) {
      int detector = out.detector[i];
      int line = detector & Detector.LINE_MASK;
      if ((detector & NEW_ANGLE) != 0) {
        lastAngle[line] = angles[angle++];
      }
      if ((detector & NEW_ERROR) != 0) {
        lastError[line] = errors[error++];
      }
      out.angle[i] = lastAngle[line];
      out.errorUas[i] = lastError[line];
      out.detector[i] = (short) (detector & (NEW_ANGLE - 1));
    }
  }
}
