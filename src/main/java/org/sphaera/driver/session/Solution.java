package org.sphaera.driver.session;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.kernel.Quality;

/**
 * A source with its solution, as the driver's parts know it. The API shows it as a {@code
 * SolvedSource}.
 */
public record Solution(
    Source source,
    boolean solved,
    boolean primary,
    double[] correction,
    double[] covariance,
    double excessNoiseUas,
    double significance,
    @Nullable Quality quality,
    double[] parallaxHistory) {

  public Astrometry astrometry() {
    return source.corrected(correction);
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
