package org.sphaera.driver;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import org.jspecify.annotations.Nullable;
import org.sphaera.api.Api;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.kernel.Quality;

/**
 * A source with its solution. Small quantities are in uas and uas/yr.
 *
 * @param solved false for a source with too few observations, which keeps its starting values
 * @param primary whether it had a say in the attitude
 * @param parallaxHeld whether {@code frame.zero_parallax} held its parallax, whose variance is then
 *     a token
 * @param correction from the starting values to the solution
 * @param covariance 5 x 5, formal; see {@code solver.attitude_in_errors}
 * @param quality null until a solution has ended
 * @param parallaxHistory the parallax correction after each of {@link Run#snapshotPasses}, if asked
 *     for
 */
@Api
public record SolvedSource(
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
