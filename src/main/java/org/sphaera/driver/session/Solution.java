package org.sphaera.driver.session;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.comparison.Difference;
import org.sphaera.kernel.Quality;

/**
 * A source with its solution, as the driver's parts know it. The API shows it as a {@code
 * SolvedSource}.
 *
 * @param parallaxHeld whether the parallax was held at zero, and so says nothing of the errors
 */
public record Solution(
    Source source,
    boolean solved,
    boolean primary,
    boolean parallaxHeld,
    double[] correction,
    double[] covariance,
    double excessNoiseUas,
    double significance,
    @Nullable Quality quality,
    double[] parallaxHistory) {

  /** The error that a catalogue gives a parallax that was held: with 0 it could not be a prior. */
  static final double HELD_UAS = 0x1p-10;

  public Astrometry astrometry() {
    return source.corrected(correction);
  }

  /** The solution against some differences; NaN where those are unknown. */
  public Difference against(double @Nullable [] differences) {
    double[] uas = new double[PARAMETERS];
    Arrays.setAll(uas, j -> differences == null ? Double.NaN : differences[j]);
    double[] matrix = covariance.clone();
    if (parallaxHeld()) {
      uas[Astrometry.PARALLAX] = Double.NaN;
      matrix[(PARAMETERS + 1) * Astrometry.PARALLAX] = 0;
    }
    return new Difference(
        source.reference().triad(), source.magnitude(), source.nuEff(), uas, matrix);
  }

  /** The formal standard error of parameter {@code j}. */
  public double formalError(int j) {
    return Math.sqrt(covariance[(PARAMETERS + 1) * j]);
  }

  /** The solution minus the truth; null unless the source is solved, true and undisturbed. */
  public double @Nullable [] error() {
    Astrometry truth = source.truth();
    if (truth == null || !solved || source.disturbed()) {
      return null;
    }
    double[] error = source.reference().correctionTo(truth);
    for (int j = 0; j < PARAMETERS; j++) {
      error[j] = correction[j] - error[j];
    }
    return error;
  }
}
