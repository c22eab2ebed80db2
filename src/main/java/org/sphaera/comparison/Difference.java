package org.sphaera.comparison;

import java.io.Serializable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;

/**
 * One source's parameters minus those of a reference.
 *
 * @param uas the five differences, in uas and uas/yr; NaN for a parameter that either side lacks
 * @param covariance of the differences, 5 x 5; zero for a parameter that has no error
 */
public record Difference(
    Triad triad, double magnitude, double nuEff, double[] uas, double[] covariance)
    implements Serializable {
  public double variance(int parameter) {
    return covariance[(Astrometry.PARAMETERS + 1) * parameter];
  }
}
