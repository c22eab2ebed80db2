package org.sphaera.analysis;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sphaera.algebra.Small;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Triad;
import org.sphaera.comparison.FrameFit;
import org.sphaera.driver.SolvedSource;
import org.sphaera.driver.Summary;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.pipeline.errors.SolutionFrame;
import org.sphaera.run.StoredRun;

/** The errors that a run's sources share, beside their own, and what the quasars say of them. */
final class SharedErrors {

  /** Chance exceeds so many errors once in 16,000 times. */
  private static final double SIGNIFICANT = 4;

  /** And this chi-square of three degrees of freedom about as rarely. */
  private static final double SIGNIFICANT_SPIN = 22;

  /** Sources whose parallaxes scatter about their mean by more than this, uas, are no quasars. */
  private static final double QUASAR_EXCESS = 300;

  /** A shared error changes slowly over the sky, so about so many sources show its RMS. */
  private static final int SAMPLE = 1000;

  private final StoredRun run;
  private final SolutionFrame frame;
  private final double[] whole;

  private final double[] wholeSum = new double[SourceBlock.MATRIX];

  private long offered;
  private long sampled;

  SharedErrors(StoredRun run) {
    this.run = run;
    frame = run.frame();
    whole = run.modes(frame);
  }

  /** Takes a solved source. */
  void add(SolvedSource source) {

    if (offered++ % (run.commit.getOrigin().getSources() / SAMPLE + 1) == 0) {
      sampled++;
      Triad triad = source.source().reference().triad();
      Sums.add(
          Small.carried(
                  FrameRotator.pattern(triad),
                  Small.part(Small.square(whole), 0, FrameRotator.SIZE, 0, FrameRotator.SIZE))
              .data,
          wholeSum);
    }
  }

  Summary.Shared summary() {
    boolean quasars = hasQuasars();
    boolean known = run.inherits().isEmpty();
    return new Summary.Shared(
        known ? rms(wholeSum, 0, 1) : Double.NaN,
        known ? rms(wholeSum, 3, 4) : Double.NaN,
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

  private double rms(double[] sum, int first, int last) {
    return Math.sqrt(
        (sum[(PARAMETERS + 1) * first] + sum[(PARAMETERS + 1) * last]) / (2.0 * (double) sampled));
  }
}
