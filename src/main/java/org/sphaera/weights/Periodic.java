package org.sphaera.weights;

import java.util.ArrayList;
import java.util.List;
import org.sphaera.astrometry.Tcb;
import org.sphaera.kernel.source.SourceBlock;

/**
 * A periodic motion on the sky, as a Fourier series east and north. It is no Keplerian orbit, but a
 * few harmonics follow most of one.
 *
 * @param frequency in 1/yr
 * @param amplitudes for each harmonic the cosine and the sine east, and then north, in uas
 * @param falseAlarm the chance that a single star shows so strong a period
 */
public record Periodic(double frequency, double[] amplitudes, double falseAlarm) {
  public double days() {
    return (double) Tcb.YEAR / Tcb.DAY / frequency;
  }

  /** The columns of so many harmonics. */
  static List<double[]> columns(SourceBlock source, double frequency, int harmonics) {
    double[][] columns = new double[4 * harmonics][source.count()];
    for (int at = 0; at < columns.length; at += 4) {
      int harmonic = at / 4 + 1;
      for (int i = 0; i < source.count(); i++) {
        double phase = 2 * Math.PI * harmonic * frequency * source.years()[i];
        double cos = StrictMath.cos(phase);
        double sin = StrictMath.sin(phase);
        columns[at][i] = source.east()[i] * cos;
        columns[at + 1][i] = source.east()[i] * sin;
        columns[at + 2][i] = source.north()[i] * cos;
        columns[at + 3][i] = source.north()[i] * sin;
      }
    }
    return new ArrayList<>(List.of(columns));
  }

  /**
   * Its own columns, and that of a change of the frequency, whose doubt so reaches the five
   * parameters' errors.
   */
  List<double[]> columns(SourceBlock source) {
    List<double[]> columns = columns(source, frequency, amplitudes.length / 4);
    double[] slope = new double[source.count()];
    for (int at = 0; at < amplitudes.length; at += 2) {
      int harmonic = at / 4 + 1;
      for (int i = 0; i < slope.length; i++) {
        slope[i] +=
            harmonic
                * source.years()[i]
                * (amplitudes[at + 1] * columns.get(at)[i]
                    - amplitudes[at] * columns.get(at + 1)[i]);
      }
    }
    columns.add(slope);
    return columns;
  }
}
