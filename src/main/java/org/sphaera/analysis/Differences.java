package org.sphaera.analysis;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Units;
import org.sphaera.comparison.Difference;
import org.sphaera.driver.SolvedSource;

/** A solved source as the comparisons take it. */
public final class Differences {
  private Differences() {}

  /** The solution against some differences; NaN where those are unknown. */
  public static Difference of(SolvedSource solved, double @Nullable [] differences) {
    double[] uas = new double[PARAMETERS];
    Arrays.setAll(uas, j -> differences == null ? Double.NaN : differences[j]);
    double[] matrix = solved.covariance().clone();
    if (solved.parallaxHeld()) {
      uas[Astrometry.PARALLAX] = Double.NaN;
      matrix[(PARAMETERS + 1) * Astrometry.PARALLAX] = 0;
    }
    return new Difference(
        solved.source().reference().triad(),
        solved.source().magnitude(),
        solved.source().nuEff(),
        uas,
        matrix);
  }

  /** Against the truth, or for a source of the frame against rest; null for any other. */
  static @Nullable Difference forFrame(SolvedSource source, boolean hasTruth) {
    if (hasTruth) {
      double[] error = source.error();
      return error == null ? null : of(source, error);
    }
    Astrometry a = source.astrometry();
    return source.solved() && source.source().frameTarget() != null
        ? of(
            source,
            new double[] {
              Double.NaN,
              Double.NaN,
              a.parallax() * Units.UAS_PER_MAS,
              a.pmra() * Units.UAS_PER_MAS,
              a.pmdec() * Units.UAS_PER_MAS
            })
        : null;
  }
}
