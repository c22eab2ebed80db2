package org.sphaera.kernel;

import java.io.Serializable;
import java.util.function.IntPredicate;
import org.sphaera.api.Api;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Tcb;

/**
 * How well a source's measurements fit. The "good" ones are those that are not outliers, and the
 * sums of squares run over them, in units of their formal errors with the attitude's excess noise.
 *
 * @param injected the outliers that a simulation put in
 * @param found those of them that are flagged
 * @param priorChi2 how far the measurements disagree with an earlier catalogue, with five degrees
 *     of freedom; NaN without one
 */
@Api
public record Quality(
    int alongScan,
    int acrossScan,
    int badAlongScan,
    int badAcrossScan,
    double chi2AlongScan,
    double chi2AcrossScan,
    int visibilityPeriods,
    int injected,
    int found,
    double priorChi2)
    implements Serializable {

  private static final long VISIBILITY_GAP = 4 * Tcb.DAY;

  /** The groups of used measurements that lie at least four days apart, for rising times. */
  public static int visibilityPeriods(long[] time, int count, IntPredicate used) {
    int periods = 0;
    long previous = 0;
    for (int i = 0; i < count; i++) {
      if (used.test(i)) {
        if (periods == 0 || time[i] - previous >= VISIBILITY_GAP) {
          periods++;
        }
        previous = time[i];
      }
    }
    return periods;
  }

  /** F2, the Wilson-Hilferty transform of the AL chi-square: a unit normal for a good fit. */
  public double goodnessOfFit() {
    double dof = alongScan - badAlongScan - Astrometry.PARAMETERS;
    return dof > 0
        ? Math.sqrt(9 * dof / 2) * (StrictMath.cbrt(chi2AlongScan / dof) + 2 / (9 * dof) - 1)
        : Double.NaN;
  }
}
