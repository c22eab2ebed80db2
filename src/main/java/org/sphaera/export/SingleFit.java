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
import org.sphaera.weights.OddMotions;
import org.sphaera.weights.Periodic;
import org.sphaera.weights.SourceModel;

/** How single sources are fitted; the API shows this as {@code SingleFits}. */
public record SingleFit(SourceModel model, double radialVelocityKmS) implements Serializable {

  /**
   * What was found of one source.
   *
   * @param fit of the model that was asked for or chosen; null if the measurements do not determine
   *     it
   * @param linear the five-parameter fit, likewise
   * @param periodic the motion that the fit has taken out, if any
   */
  public record Result(
      EpochAstrometry data,
      @Nullable EpochFit fit,
      @Nullable EpochFit linear,
      @Nullable Periodic periodic) {
    public double periodDays() {
      return periodic == null ? Double.NaN : periodic.days();
    }

    public double periodFalseAlarm() {
      return periodic == null ? Double.NaN : periodic.falseAlarm();
    }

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
    if (linear == null || model.motion() == Motion.LINEAR) {
      return new Result(data, linear, linear, null);
    } else if (model.motion() != Motion.AUTO) {
      return new Result(data, EpochFit.of(data, model).orElse(null), linear, null);
    }
    MotionChoice.Choice choice = MotionChoice.choose(data, model.epoch(), linear);
    EpochFit fit =
        choice.motion() == Motion.LINEAR && choice.periodic() == null
            ? linear
            : EpochFit.of(data, model.with(choice.motion()), choice.periodic()).orElse(linear);
    return new Result(data, fit, linear, choice.periodic());
  }

  /** What {@link OddMotions} judges of a result; null without a solution. */
  public OddMotions.@Nullable Suspect suspect(Result result) {
    return result.linear == null
        ? null
        : new OddMotions.Suspect(
            result.data.id(),
            result.data.magnitude(),
            result.linear.quality(),
            model.motion() == Motion.AUTO
                && (result.periodic != null
                    || (result.fit != null && result.fit.terms().length > 0)),
            0);
  }
}
