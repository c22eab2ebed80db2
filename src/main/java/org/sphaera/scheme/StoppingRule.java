package org.sphaera.scheme;

import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.scenario.Keys;

/**
 * The quantity that {@code solver.stop} chooses, and whether it is below the tolerance. A new rule
 * is a case here and in {@link Keys.Stop}.
 */
final class StoppingRule {
  /** R_k alternates in sign near zero, so the paper's rule looks at the sum of the last few. */
  private static final int CORRELATIONS_KEPT = 5;

  private final Settings settings;
  private final Deque<Double> correlations = new ArrayDeque<>();
  private double latest = Double.NaN;
  private double tolerance;
  private String goal;

  StoppingRule(Settings settings) {
    this.settings = settings;
    tolerance = settings.goal().tolerance();
    goal = String.format(Locale.ROOT, "tolerance of %.2g", tolerance);
  }

  /** Sets the tolerance to a share of the formal error, unless the user has given one in uas. */
  void allow(double share, double formalErrorUas) {
    if (settings.goal().statistical() && share * formalErrorUas > 0) {
      tolerance = share * formalErrorUas;
      goal = String.format(Locale.ROOT, "%.2g that weights.tolerance leaves for it", tolerance);
    }
  }

  double tolerance() {
    return tolerance;
  }

  /** What the quantity must fall below, in words. */
  String goal() {
    return goal;
  }

  /** Takes note of a step. */
  void stepped(Iteration iteration) {
    if (moved(iteration)) {
      if (correlations.size() == CORRELATIONS_KEPT) {
        correlations.removeFirst();
      }
      correlations.add(iteration.correlation());
    }
    latest = measure(iteration);
  }

  /** Takes note of an exact pass that tried no step. */
  void evaluated(Iteration iteration) {
    if (settings.goal().stop() == Keys.Stop.TRUNCATION) {
      latest = iteration.truncationUas();
    }
  }

  /** Whether the step just made meets the stopping rule. */
  boolean reached(Iteration iteration) {
    return measure(iteration) < tolerance;
  }

  /** Whether an exact pass bears out a step that met the rule, and that predicted this rho. */
  boolean confirms(Iteration evaluation, double predictedRho) {
    // The paper's rules judge a step, and this pass takes none.
    return settings.goal().stop() == Keys.Stop.TRUNCATION
        ? reached(evaluation)
        : evaluation.rho() <= Renewals.SURPRISE * predictedRho;
  }

  /** The rule's quantity and its latest value, in words. */
  String describe() {
    return name()
        + " is "
        + (Double.isNaN(latest) ? "not yet known" : String.format(Locale.ROOT, "%.2g", latest));
  }

  /**
   * Where sources are iterated, a pass that only evaluates has updates of zero, which say nothing.
   */
  static boolean moved(Iteration iteration) {
    return iteration.updateRms()[PARALLAX] > 0;
  }

  private double measure(Iteration iteration) {
    // The first pass only fits the sources, and the second may move the attitude alone.
    if (iteration.pass() <= settings.past().passes() + 2
        || (settings.goal().stop() != Keys.Stop.TRUNCATION && !moved(iteration))) {
      return Double.NaN;
    }
    return switch (settings.goal().stop()) {
      case TRUNCATION -> iteration.truncationUas();
      case UPDATE -> iteration.updateRms()[PARALLAX];
      case QUANTILE -> iteration.updateQuantiles()[PassResult.QUANTILES.indexOf(0.999)];
      case U1 -> iteration.u1();
      case U2 -> iteration.u2();
      case CORRELATION ->
          correlations.stream().mapToDouble(r -> r).sum() < 0
              ? iteration.updateRms()[PARALLAX]
              : Double.NaN;
    };
  }

  private String name() {
    return switch (settings.goal().stop()) {
      case TRUNCATION -> "the estimated truncation error in parallax (uas)";
      case UPDATE -> "the RMS parallax update (uas)";
      case QUANTILE -> "the 0.999 quantile of the parallax updates (uas)";
      case U1 -> "U1";
      case U2 -> "U2";
      case CORRELATION -> "the RMS parallax update (uas) with R_k below zero";
    };
  }
}
