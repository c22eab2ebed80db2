package org.sphaera.statistics;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.algebra.Small;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;
import org.sphaera.kernel.frame.FrameRotator;

/**
 * Errors that all sources share: the six rotations, and one parallax. With G their pattern in a
 * source's five parameters and V their covariance, they add G V G' to the source's covariance.
 */
public final class CommonModes {
  public static final int SIZE = FrameRotator.SIZE + 1;

  /** The place of the parallax. */
  public static final int OFFSET = FrameRotator.SIZE;

  private CommonModes() {}

  /** G, 5 x 7. */
  public static DMatrixRMaj pattern(Triad triad) {
    DMatrixRMaj g = new DMatrixRMaj(Astrometry.PARAMETERS, SIZE);
    CommonOps_DDRM.insert(FrameRotator.pattern(triad), g, 0, 0);
    g.set(Astrometry.PARALLAX, OFFSET, 1);
    return g;
  }

  /** G V G', by rows. */
  public static double[] covariance(Triad triad, double[] modes) {
    return Small.carried(pattern(triad), Small.square(modes)).data;
  }

  /** V so many years later, when the spin has added to the orientation. */
  public static double[] after(double[] modes, double years) {
    DMatrixRMaj carry = CommonOps_DDRM.identity(SIZE);
    IntStream.range(0, 3).forEach(axis -> carry.set(axis, 3 + axis, years));
    return Small.carried(carry, Small.square(modes)).data;
  }
}
