package org.sphaera.report.draw;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The RMS of a quantity against the G magnitude, in bins of half a magnitude. */
public final class Profile {
  // Whole and half magnitudes, which simulations favour, lie in the middle of their bins.
  private final Histogram counts = new Histogram(-2.25, 30.25, 65);
  private final Histogram squares = new Histogram(-2.25, 30.25, 65);

  public void add(double magnitude, double value) {
    if (Double.isFinite(value)) {
      counts.add(magnitude, 1);
      squares.add(magnitude, value * value);
    }
  }

  /** Whether there is more than one bin to show. */
  public boolean varies() {
    return Arrays.stream(counts.sums()).filter(count -> count > 0).count() > 1;
  }

  public double[] magnitudes() {
    return counts.centres();
  }

  /** NaN in an empty bin. */
  public double[] rms() {
    return IntStream.range(0, counts.sums().length)
        .mapToDouble(i -> Math.sqrt(squares.sums()[i] / counts.sums()[i]))
        .toArray();
  }
}
