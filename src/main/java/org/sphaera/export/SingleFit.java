package org.sphaera.export;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Units;
import org.sphaera.driver.SolvedSource;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.weights.EpochFit;
import org.sphaera.weights.Motion;
import org.sphaera.weights.MotionChoice;
import org.sphaera.weights.SourceModel;

/** How single sources are fitted; the API shows this as {@code SingleFits}. */
public record SingleFit(SourceModel model, double radialVelocityKmS) implements Serializable {

  /**
   * What was found of one source.
   *
   * @param fit of the model that was asked for or chosen; null if the measurements do not determine
   *     it
   * @param linear the five-parameter fit, likewise
   */
  public record Result(EpochAstrometry data, @Nullable EpochFit fit, @Nullable EpochFit linear) {
    public SolvedSource solution() {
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
      if (fit == null) {
        Quality counted = new Quality(data.ccds().size(), 0, 0, 0, 0, 0, 0, 0, 0, Double.NaN);
        return new SolvedSource(
            source,
            false,
            false,
            false,
            new double[PARAMETERS],
            new double[SourceBlock.MATRIX],
            0,
            0,
            counted,
            new double[0]);
      }
      return new SolvedSource(
          source,
          true,
          false,
          false,
          fit.correction(),
          fit.covariance(),
          fit.excessNoiseUas(),
          fit.significance(),
          fit.quality(),
          new double[0]);
    }

    public double unitWeightError() {
      return linear == null ? Double.NaN : EpochFit.unitWeightError(linear.quality());
    }

    /**
     * The acceleration and the jerk, or their errors, in mas and years; NaN where they were not
     * fitted.
     */
    public double[] terms(boolean errors) {
      double[] known = fit == null ? new double[0] : errors ? fit.termErrors() : fit.terms();
      return IntStream.range(0, 4)
          .mapToDouble(k -> k < known.length ? known[k] / Units.UAS_PER_MAS : Double.NaN)
          .toArray();
    }
  }

  public Result solve(EpochAstrometry given) {
    EpochAstrometry data = given.orRadialVelocity(radialVelocityKmS);
    EpochFit linear = EpochFit.of(data, model.with(Motion.LINEAR)).orElse(null);
    Motion motion =
        linear == null
            ? Motion.LINEAR
            : model.motion() == Motion.AUTO
                ? MotionChoice.choose(data, model.epoch(), linear)
                : model.motion();
    return new Result(
        data,
        motion == Motion.LINEAR
            ? linear
            : EpochFit.of(data, model.with(motion))
                .orElse(model.motion() == Motion.AUTO ? linear : null),
        linear);
  }
}
