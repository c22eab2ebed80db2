package org.sphaera.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sphaera.comparison.FrameFit;
import org.sphaera.driver.Summary;
import org.sphaera.pipeline.errors.SolutionFrame;
import org.sphaera.run.StoredRun;
import org.sphaera.statistics.CommonModes;

/** The errors that a run's sources share, beside their own, and what the quasars say of them. */
final class SharedErrors {

  /** Chance exceeds so many errors once in 16,000 times. */
  private static final double SIGNIFICANT = 4;

  /** And this chi-square of three degrees of freedom about as rarely. */
  private static final double SIGNIFICANT_SPIN = 22;

  /** Sources whose parallaxes scatter about their mean by more than this, uas, are no quasars. */
  private static final double QUASAR_EXCESS = 300;

  private final StoredRun run;
  private final SolutionFrame frame;
  private final double[] whole;

  private final Survey survey;

  SharedErrors(StoredRun run, Survey survey) {
    this.run = run;
    this.survey = survey;
    frame = run.frame();
    whole = run.modes();
  }

  Summary.Shared summary() {
    boolean quasars = hasQuasars();
    boolean known = run.inherits().isEmpty();
    return new Summary.Shared(
        known ? rms(0) : Double.NaN,
        known ? rms(FrameFit.SPIN) : Double.NaN,
        known || run.problem().priors().zeroParallax()
            ? Math.sqrt(whole[whole.length - 1])
            : Double.NaN,
        frame.turns() ? frame.fit.used(FrameFit.SPIN) : 0,
        quasars ? frame.atRest.value(FrameFit.OFFSET) : Double.NaN,
        quasars ? quasarError() : Double.NaN,
        run.inherits(),
        Objects.requireNonNullElse(run.commit.getEnding().getErrorsKnownTo(), Double.NaN));
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();

    if (hasQuasars()
        && Math.abs(frame.atRest.value(FrameFit.OFFSET)) > SIGNIFICANT * quasarError()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The quasars' mean parallax is %.1f +- %.1f uas and should be 0, so all parallaxes probably share that offset. A basic angle that varies as C_1 cos(Omega) does this: reprocess with frame.zero_parallax = true, and with 1 in fit.basic_angle_cos.",
              frame.atRest.value(FrameFit.OFFSET),
              quasarError()));
    }
    double chi2 = spin(i -> frame.atRest.value(i) / frame.atRest.error(i));
    if (hasQuasars()
        && !frame.turns()
        && frame.atRest.determined(FrameFit.SPIN)
        && chi2 > SIGNIFICANT_SPIN) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The quasars spin at %.2g uas/yr, and so do all proper motions, because the frame is the prior's; 'sphaera compare' gives the axis.",
              Math.sqrt(spin(frame.atRest::value))));
    }
    return warnings;
  }

  private static double spin(IntToDoubleFunction component) {
    return IntStream.range(FrameFit.SPIN, FrameFit.GLIDE)
        .mapToDouble(component)
        .map(value -> value * value)
        .sum();
  }

  private boolean hasQuasars() {
    return frame.singlesOut()
        && frame.atRest.determined(FrameFit.OFFSET)
        && frame.atRest.excessUas(FrameFit.OFFSET) < QUASAR_EXCESS;
  }

  /** Their own errors, and the zero point's as far as the model knows of it. */
  private double quasarError() {
    double zeroPoint = whole[whole.length - 1];
    return Math.sqrt(
        frame.atRest.covariance(FrameFit.OFFSET, FrameFit.OFFSET)
            + (Double.isNaN(zeroPoint) ? 0 : zeroPoint));
  }

  /**
   * A rotation with the covariance V moves a source at r by a variance of trace(V) - r'V r, in both
   * coordinates together.
   */
  private double rms(int first) {
    double variance = 0;
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        variance +=
            whole[CommonModes.SIZE * (first + i) + first + j]
                * ((i == j ? 1 : 0) - survey.directions[3 * i + j] / survey.sum(Survey.Sum.SOLVED));
      }
    }
    return Math.sqrt(variance / 2);
  }
}
