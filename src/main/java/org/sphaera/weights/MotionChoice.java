package org.sphaera.weights;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Units;
import org.sphaera.kernel.source.GroupedEquations;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.numeric.Columns;

/**
 * Chooses the motion that a source needs, by F-tests on the mean residual of each transit. The
 * scatter is taken from those means themselves, so an error that a transit's CCDs share raises no
 * false alarm.
 */
public final class MotionChoice {
  /** The chance that each of the two tests for an acceleration picks a single star. */
  private static final double FALSE_ALARM = 1e-4;

  /** And that the search for a period does. */
  private static final double FALSE_PERIOD = 3e-4;

  /** A further harmonic costs little, so a weaker sign of it will do. */
  private static final double FALSE_HARMONIC = 0.05;

  /** With fewer turns during the mission, a longer orbit fits as well. */
  private static final double LEAST_TURNS = 1.2;

  private static final int MOST_HARMONICS = 6;

  /** The transits that a periodic motion must leave to judge it by. */
  private static final int SPARE = 5;

  private final GroupedEquations transits;
  private final double[] variance;

  /** Uniform motion or a polynomial; or uniform motion with a periodic one. */
  public record Choice(Motion motion, @Nullable Periodic periodic) {}

  /**
   * A model's chi-square, which is NaN if the transits do not determine it, and its further terms.
   */
  private record Trial(double chi2, double[] terms) {}

  private MotionChoice(EpochAstrometry data, double epoch, EpochFit linear) {
    SourceBlock all = EpochFit.partials(data, epoch);
    int[] transit = EpochFit.transits(data);
    double[][] columns = {
      all.east(), all.north(), all.parallaxFactor(), all.years(), linear.residualUas()
    };
    double[][] means = new double[columns.length][transit.length];
    double[] weight = new double[transit.length];
    for (int i = 0; i < transit.length; i++) {
      if (linear.factor()[i] >= Downweighting.OUTLIER) {
        double error = data.ccds().get(i).errorMas() * Units.UAS_PER_MAS;
        double own = linear.factor()[i] / (error * error);
        weight[transit[i]] += own;
        for (int k = 0; k < columns.length; k++) {
          means[k][transit[i]] += own / weight[transit[i]] * (columns[k][i] - means[k][transit[i]]);
        }
      }
    }
    int[] seen = IntStream.range(0, weight.length).filter(t -> weight[t] > 0).toArray();
    IntFunction<double[]> kept = k -> Arrays.stream(seen).mapToDouble(t -> means[k][t]).toArray();
    transits =
        GroupedEquations.ungrouped(
            new SourceBlock(
                seen.length, kept.apply(0), kept.apply(1), kept.apply(2), kept.apply(3)),
            kept.apply(4));
    variance = Arrays.stream(seen).mapToDouble(t -> 1 / weight[t]).toArray();
  }

  /** The simplest motion that the residuals of the five-parameter fit allow. */
  public static Choice choose(EpochAstrometry data, double epoch, EpochFit linear) {
    return new MotionChoice(data, epoch, linear).choose();
  }

  private Choice choose() {
    int dof = variance.length - Astrometry.PARAMETERS;
    double linear = trial(List.of()).chi2;
    double accelerated = trial(EpochFit.columns(transits.rows(), Motion.ACCELERATION)).chi2;
    double jerked = trial(EpochFit.columns(transits.rows(), Motion.JERK)).chi2;
    Motion motion =
        chance(accelerated, jerked, 2, dof - 4) < FALSE_ALARM
            ? Motion.JERK
            : chance(linear, accelerated, 2, dof - 2) < FALSE_ALARM
                ? Motion.ACCELERATION
                : Motion.LINEAR;
    if (dof - 4 < SPARE) {
      return new Choice(motion, null);
    }
    PeriodSearch search = new PeriodSearch(transits.rows(), transits.h(), variance);
    double frequency = search.best();
    // The grid may miss a peak's top by a tenth of its width, which matters only for a strong one.
    if (!(chance(linear, periodic(frequency, 1).chi2, 4, dof - 4) < FALSE_PERIOD)) {
      return new Choice(motion, null);
    }
    frequency = refined(frequency, 1, search.span());
    Trial fitted = periodic(frequency, 1);
    double falseAlarm = search.falseAlarm(chance(linear, fitted.chi2, 4, dof - 4));
    if (!(falseAlarm < FALSE_PERIOD) || (motion != Motion.LINEAR && jerked < fitted.chi2)) {
      return new Choice(motion, null);
    } else if (frequency * search.span()
        < LEAST_TURNS) { // Part of a long orbit is a polynomial, and tells no period.
      return new Choice(
          motion == Motion.ACCELERATION
                  && chance(accelerated, fitted.chi2, 2, dof - 4) > FALSE_HARMONIC
              ? motion
              : Motion.JERK,
          null);
    }
    for (int harmonics = 2;
        harmonics <= MOST_HARMONICS && dof - 4 * harmonics > SPARE;
        harmonics++) {
      double better = refined(frequency, harmonics, search.span());
      Trial richer = periodic(better, harmonics);
      // The strongest peak of a very eccentric orbit may be its second harmonic.
      Trial halved = harmonics == 2 ? periodic(frequency / 2, harmonics) : richer;
      if (halved.chi2 < richer.chi2
          && chance(fitted.chi2, halved.chi2, 4, dof - 8) < FALSE_ALARM
          && frequency / 2 * search.span() > LEAST_TURNS) {
        better = frequency / 2;
        richer = halved;
      }
      if (!(chance(fitted.chi2, richer.chi2, 4, dof - 4 * harmonics) < FALSE_HARMONIC)) {
        break;
      }
      frequency = better;
      fitted = richer;
    }
    return new Choice(Motion.LINEAR, new Periodic(frequency, fitted.terms, falseAlarm));
  }

  /** The top of the peak near a frequency, by steps that shrink. */
  private double refined(double start, int harmonics, double span) {
    double best = start;
    double least = periodic(start, harmonics).chi2;
    for (double step = 0.1 / span; step > 1e-3 / span; step /= 2) {
      for (double frequency : new double[] {best - step, best + step}) {
        double chi2 = periodic(frequency, harmonics).chi2;
        if (chi2 < least) {
          least = chi2;
          best = frequency;
        }
      }
    }
    return best;
  }

  private Trial periodic(double frequency, int harmonics) {
    return trial(Periodic.columns(transits.rows(), frequency, harmonics));
  }

  private Trial trial(List<double[]> columns) {
    RobustFit fit = new RobustFit(0, 0);
    fit.terms = new FurtherTerms(columns, new double[columns.size()]);
    return new Trial(
        fit.formal(transits, variance)
            ? Columns.weightedDot(fit.inverse, fit.residual, fit.residual, variance.length)
            : Double.NaN,
        fit.terms.values);
  }

  /**
   * That two or four more terms gain so much by chance: the tail of F(terms, dof), but no less than
   * that of the chi-square, so that the gain must also stand out against the stated errors.
   */
  private static double chance(double before, double after, int terms, int dof) {
    double left = after / before;
    double half = (before - after) / 2;
    return dof < 1
        ? 1
        : Math.max(
            StrictMath.pow(left, dof / 2.0) * (terms == 4 ? 1 + dof * (1 - left) / 2 : 1),
            StrictMath.exp(-half) * (terms == 4 ? 1 + half : 1));
  }
}
