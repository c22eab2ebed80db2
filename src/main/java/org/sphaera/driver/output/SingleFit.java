package org.sphaera.driver.output;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.Serializable;
import java.util.Optional;
import java.util.function.Consumer;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.driver.session.Solution;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.weights.EpochFit;
import org.sphaera.weights.EpochWeights;

/** How single sources are fitted; the API shows this as {@code SingleFits}. */
public record SingleFit(double epoch, EpochWeights weights, double radialVelocityKmS)
    implements Serializable {
  /**
   * The solution of a source; {@code fast} receives its id if it {@link
   * EpochFit#needsRadialVelocity}.
   */
  public Solution solve(EpochAstrometry given, Consumer<String> fast) {
    EpochAstrometry data = given.orRadialVelocity(radialVelocityKmS);
    Optional<EpochFit> found = EpochFit.of(data, epoch, weights);
    Astrometry place = new Astrometry(data.ra(), data.dec(), 0, 0, 0, 0);
    Source source =
        new Source(
            data.id(),
            place,
            data.magnitude(),
            null,
            null,
            false,
            false,
            data.radialVelocityKmS(),
            null);
    if (found.isEmpty()) {

      Quality counted = new Quality(data.ccds().size(), 0, 0, 0, 0, 0, 0, 0, 0);
      return new Solution(
          source,
          false,
          false,
          new double[PARAMETERS],
          new double[SourceBlock.MATRIX],
          0,
          0,
          counted,
          new double[0]);
    }
    EpochFit fit = found.get();
    if (fit.needsRadialVelocity(data)) {
      fast.accept(data.id());
    }
    return new Solution(
        source,
        true,
        false,
        fit.correction(),
        fit.covariance(),
        fit.excessNoiseUas(),
        fit.significance(),
        fit.quality(),
        new double[0]);
  }
}
