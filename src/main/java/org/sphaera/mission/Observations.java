package org.sphaera.mission;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The measurements of one source in order of time, as columns. One instance is refilled from source
 * to source, so the arrays may be longer than {@link #count}.
 */
public final class Observations {
  public int count;

  /** TCB, ns. */
  public long[] time = new long[0];

  /** The field angle at that time, rad: eta from the field's centre (AL), or zeta (AC). */
  public double[] angle = new double[0];

  public float[] errorUas = new float[0];

  /** See {@link Detector}. */
  public short[] detector = new short[0];

  /**
   * Where on its row each image lay, as an AC angle in rad, if the reference attitude is too rough
   * to tell. As a rule it is not, and this is empty. It is neither resized nor copied.
   */
  public float[] zeta = new float[0];

  /**
   * The further columns by name, with NaN where a measurement has no value. As a rule there are
   * none.
   */
  public final Map<String, double[]> columns = new TreeMap<>();

  /** Sets the count, keeping the measurements that are there. */
  public void resize(int size) {
    if (size > time.length) {
      int capacity = 2 * size;
      time = Arrays.copyOf(time, capacity);
      angle = Arrays.copyOf(angle, capacity);
      errorUas = Arrays.copyOf(errorUas, capacity);
      detector = Arrays.copyOf(detector, capacity);
      columns.replaceAll((name, values) -> Arrays.copyOf(values, capacity));
    }
    count = size;
  }

  public void add(long when, double fieldAngle, float error, short where) {
    int i = count;
    resize(i + 1);
    time[i] = when;
    angle[i] = fieldAngle;
    errorUas[i] = error;
    detector[i] = where;
  }

  /** Appends measurement {@code i} of {@code other}. */
  public void add(Observations other, int i) {
    add(other.time[i], other.angle[i], other.errorUas[i], other.detector[i]);
    if (!(columns.isEmpty() && other.columns.isEmpty())) {
      other.columns.keySet().forEach(this::column);
      columns.forEach(
          (name, values) -> {
            double[] given = other.columns.get(name);
            values[count - 1] = given == null ? Double.NaN : given[i];
          });
    }
  }

  /** A further column, which is made if it is not there. */
  public double[] column(String name) {
    return columns.computeIfAbsent(
        name,
        unused -> {
          double[] missing = new double[time.length];
          Arrays.fill(missing, Double.NaN);
          return missing;
        });
  }

  /** A copy in an order that depends on the measurements alone: by time, AL before AC. */
  public Observations sorted() {
    Observations sorted = new Observations();
    IntStream.range(0, count)
        .boxed()
        .sorted(
            Comparator.<Integer>comparingLong(i -> time[i])
                .thenComparingInt(i -> detector[i] & Detector.LINE_MASK)
                .thenComparingDouble(i -> angle[i]))
        .forEachOrdered(i -> sorted.add(this, i));
    return sorted;
  }
}
