package org.sphaera.statistics;

import java.util.ArrayList;
import java.util.List;
import org.sphaera.kernel.DesignEquations;
import org.sphaera.kernel.Quality;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;

/**
 * What the catalogue and the report need from a shard's residuals.
 *
 * @param quality of each source
 * @param residualCounts of the primary sources' AL residuals over their formal errors, in {@link
 *     #BINS} equal bins from -{@link #REACH} to {@link #REACH}; the end bins take all beyond
 */
public record ResidualStatistics(List<Quality> quality, double[] residualCounts) {
  public static final int BINS = 80;
  public static final double REACH = 8;

  public ResidualStatistics() {
    this(new ArrayList<>(), new double[BINS]);
  }

  /** Adds the next source, from its residuals after its own update. */
  public void add(DesignEquations equations, double[] residual, boolean primary) {
    Observations observations = equations.observations();
    int[] count = new int[2];
    int[] bad = new int[2];
    double[] chi2 = new double[2];
    int injected = 0;
    int found = 0;
    for (int i = 0; i < observations.count; i++) {
      int kind = Detector.acrossScan(observations.detector[i]) ? 1 : 0;
      double normalised = residual[i] / observations.errorUas[i];
      boolean outlier = equations.outlier(i);
      count[kind]++;
      if (outlier) {
        bad[kind]++;
      } else {
        chi2[kind] += normalised * normalised;
      }
      if (Detector.injectedOutlier(observations.detector[i])) {
        injected++;
        found += outlier ? 1 : 0;
      }
      if (primary && kind == 0) {
        int bin = (int) ((normalised + REACH) * (BINS / (2 * REACH)));
        residualCounts[Math.max(0, Math.min(BINS - 1, bin))]++;
      }
    }
    quality.add(
        new Quality(
            count[0],
            count[1],
            bad[0],
            bad[1],
            chi2[0],
            chi2[1],
            equations.visibilityPeriods(),
            injected,
            found));
  }
}
