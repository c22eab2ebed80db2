package org.sphaera.driver;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Triad;
import org.sphaera.comparison.FrameFit;
import org.sphaera.driver.session.Solution;
import org.sphaera.driver.session.SolutionFrame;
import org.sphaera.driver.session.StoredRun;
import org.sphaera.kernel.LogHistogram;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.statistics.CommonModes;

/** The errors that a run's sources share, beside their own, and what the quasars say of them. */
final class SharedErrors {
  /** A shared error of this share of the formal ones raises the true errors by 12%. */
  private static final double COMPARABLE = 0.5;

  /** The better stars are this share of all, with the smallest formal errors. */
  private static final double BETTER = 0.1;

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
  private final double[] beyond;
  private final double[] wholeSum = new double[SourceBlock.MATRIX];
  private final double[] beyondSum = new double[SourceBlock.MATRIX];
  private final double[] formalErrors = new double[PARAMETERS * LogHistogram.BINS];
  private long offered;
  private long sampled;

  SharedErrors(StoredRun run) {
    this.run = run;
    frame = run.frame();
    whole = frame.covariance();
    beyond = frame.beyond(run::ownCovariances);
  }

  /** Takes a solved source. */
  void add(Solution source) {
    for (int j = 0; j < PARAMETERS && !source.parallaxHeld(); j++) {
      formalErrors[LogHistogram.BINS * j + LogHistogram.bin(source.formalError(j))]++;
    }
    if (offered++ % (run.commit.getOrigin().getSources() / SAMPLE + 1) == 0) {
      sampled++;
      Triad triad = source.source().reference().triad();
      Sums.add(CommonModes.covariance(triad, whole), wholeSum);
      Sums.add(CommonModes.covariance(triad, beyond), beyondSum);
    }
  }

  Summary.Shared summary() {
    boolean quasars = hasQuasars();
    return new Summary.Shared(
        rms(wholeSum, 0, 1),
        rms(wholeSum, 3, 4),
        rms(wholeSum, PARALLAX, PARALLAX),
        frame.turns() ? frame.fit.used(FrameFit.SPIN) : 0,
        quasars ? frame.atRest.value(FrameFit.OFFSET) : Double.NaN,
        quasars ? quasarError() : Double.NaN);
  }

  /** The variance that the shared errors add to a mean parallax, beyond the sources' own. */
  double parallaxVariance() {
    return beyond[beyond.length - 1];
  }

  /** Whether the catalogue's formal errors hold the shared ones. */
  boolean included() {
    return !run.commit.getEnding().getSharedCovariance().isEmpty();
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    List<String> large = new ArrayList<>();
    describe("positions", "uas", 0, 1).ifPresent(large::add);
    describe("proper motions", "uas/yr", 3, 4).ifPresent(large::add);
    boolean ofFrame = !large.isEmpty();
    Optional<String> parallaxes = describe("parallaxes", "uas", PARALLAX, PARALLAX);
    parallaxes.ifPresent(large::add);
    if (!large.isEmpty()) {
      warnings.add(
          "The sources share errors that no mean over them removes: %s. %s The formal errors %s. 'sphaera covariance' gives the exact error of any mean%s."
              .formatted(
                  String.join("; ", large),
                  cause(ofFrame, parallaxes.isPresent()),
                  included() ? "include them" : "leave them out",
                  run.hasTruth() ? ", and 'sphaera compare' that of the frame" : ""));
    }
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
    return Math.sqrt(
        frame.atRest.covariance(FrameFit.OFFSET, FrameFit.OFFSET) + parallaxVariance());
  }

  private Optional<String> describe(String what, String unit, int first, int last) {
    return IntStream.rangeClosed(first, last)
        .boxed()
        .filter(j -> rms(beyondSum, j, j) > COMPARABLE * better(j))
        .max(Comparator.comparingDouble(j -> rms(beyondSum, j, j) / better(j)))
        .map(
            j ->
                String.format(
                    Locale.ROOT,
                    "about %s %s in the %s, where the better stars have formal errors of %s",
                    twoDigits(rms(beyondSum, j, j)),
                    unit,
                    what,
                    twoDigits(better(j))));
  }

  private String cause(boolean ofFrame, boolean ofParallaxes) {
    if (run.problem().priors().holdAttitude()) {
      return "A shift or a turn of the whole sample looks much like an error of the attitude, and only attitude.prior_mas holds that.";
    }
    String turned =
        !frame.turns()
            ? "The prior catalogue fixes the frame only loosely."
            : frame.fit.excessUas(0) + frame.fit.excessUas(FrameFit.SPIN) > 0
                ? "The frame is only as good as the given positions and motions of its %,d sources."
                    .formatted(frame.fit.used(FrameFit.SPIN))
                : "The frame rests on only %,d sources; more or brighter ones fix it better."
                    .formatted(frame.fit.used(FrameFit.SPIN));
    String shifted =
        "The parallax zero point is nearly degenerate with the attitude or a fitted effect; frame.zero_parallax lets quasars fix it.";
    return ofFrame && ofParallaxes ? turned + " " + shifted : ofFrame ? turned : shifted;
  }

  private double better(int parameter) {
    return LogHistogram.quantile(formalErrors, LogHistogram.BINS * parameter, BETTER);
  }

  private double rms(double[] sum, int first, int last) {
    return Math.sqrt(
        (sum[(PARAMETERS + 1) * first] + sum[(PARAMETERS + 1) * last]) / (2.0 * (double) sampled));
  }

  private static String twoDigits(double value) {
    return new BigDecimal(value, new MathContext(2)).toPlainString();
  }
}
