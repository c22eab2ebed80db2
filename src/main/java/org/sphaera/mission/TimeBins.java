package org.sphaera.mission;

/**
 * Equal bins of time over a mission, in groups that are worked on in parallel.
 *
 * @param first the number of bin 0; bins lie at multiples of their length, as knots do
 * @param length ns
 */
public record TimeBins(long first, long length, int bins) {
  public static final int BINS_PER_GROUP = 4096;

  public static TimeBins of(KnotGrid knots, Interval span, double knotsPerBin) {
    long length = Math.round(knotsPerBin * (double) knots.spacing());
    long first = Math.floorDiv(span.start(), length);
    return new TimeBins(first, length, (int) (Math.floorDiv(span.end(), length) - first) + 1);
  }

  public int groups() {
    return (bins + BINS_PER_GROUP - 1) / BINS_PER_GROUP;
  }

  public int bin(long time) {
    return (int) ((time - start(0)) / length);
  }

  public long start(int bin) {
    return (first + bin) * length;
  }
}
