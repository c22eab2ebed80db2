package org.sphaera.scheme;

import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.scenario.Keys;
import org.sphaera.scheme.Iteration.Phase;
import org.sphaera.scheme.Outcome.Status;
import org.sphaera.weights.WeightChange;

/**
 * Turns the result of each pass into an {@link Iteration}, and shows it to the {@link
 * TruncationEstimate}, the {@link StoppingRule} and the {@link Health} check.
 */
final class Progress {
  /** At this U1 the solution is within about its formal errors of its end, even under SI. */
  static final double NEAR = 0.3;

  /**
   * A move of this share of the formal errors is of no account. It is the default
   * weights.tolerance.
   */
  static final double NEGLIGIBLE = 0.01;

  private final Settings settings;
  private final TruncationEstimate estimate;
  private final StoppingRule rule;
  private final Health health;
  private final List<String> warnings = new ArrayList<>();
  private int passes;
  private double lastU1 = Double.NaN;
  private double lastTruncationUas = Double.NaN;
  private boolean frozen;

  /** {@code gain} is the fall of Q that the step is expected to bring. */
  private record Scalars(double q, double alpha, double beta, double rho, double gain) {}

  Progress(Settings settings) {
    this.settings = settings;
    estimate = new TruncationEstimate(settings.past().eigenvalue(), settings.fitsEffects());
    rule = new StoppingRule(settings);
    health = new Health();
    passes = settings.past().passes();
  }

  /** A pass of SI, with the weight update that came before it, if any. */
  Iteration simpleStep(PassResult result, @Nullable WeightChange update) {
    double weightChange = update == null ? Double.NaN : update.change();
    double rho = result.residualDotNext();
    double moved = result.updateRms()[PARALLAX];
    estimate.leftConjugateGradients();
    // After CG, new weights are all that moves the sources, and the next ones will move them less.
    double truncation =
        estimate.calibrated() ? estimate.at(result) + 2 * moved : estimate.afterSimpleStep(moved);

    Scalars scalars =
        new Scalars(result.q(), Double.NaN, Double.NaN, rho, settings.relaxation() * rho);
    return stepped(iteration(Phase.SI, result, scalars, truncation, weightChange));
  }

  /** A step of CG. */
  Iteration conjugateStep(ConjugateGradients.Stride stride) {
    double alpha = stride.alpha();
    estimate.conjugateStep(
        stride.beta(), alpha, stride.tried().preconditionedRms(), stride.oldRho(), stride.rho());
    Scalars scalars =
        new Scalars(
            stride.q(),
            alpha,
            stride.rho() / stride.oldRho(),
            stride.rho(),
            alpha * stride.oldRho());
    Iteration iteration =
        iteration(Phase.CG, stride.tried(), scalars, estimate.atRho(stride.rho()), Double.NaN);
    if (alpha > 0) {
      return stepped(iteration);
    }
    health.refused();
    return iteration;
  }

  /** An exact pass within CG that tries no step. */
  Iteration evaluation(PassResult result) {
    double rho = result.residualDotNext();
    Scalars scalars = new Scalars(result.q(), Double.NaN, Double.NaN, rho, Double.NaN);
    Iteration iteration = iteration(Phase.CG, result, scalars, estimate.at(result), Double.NaN);
    rule.evaluated(iteration);
    return iteration;
  }

  /** See {@link StoppingRule#allow}. */
  void allow(double share, double formalErrorUas) {
    rule.allow(share, formalErrorUas);
  }

  boolean reached(Iteration iteration) {
    return rule.reached(iteration);
  }

  /** The factor by which rho must still fall after this step; 0 if that is not known. */
  double fallAhead(Iteration step) {
    double ratio = rule.tolerance() / step.truncationUas();
    return settings.goal().stop() == Keys.Stop.TRUNCATION && ratio > 0 ? ratio * ratio : 0;
  }

  boolean confirms(Iteration evaluation, double predictedRho) {
    return rule.confirms(evaluation, predictedRho);
  }

  /** Takes note that the weights are frozen after this update and its pass, short of their end. */
  void froze(WeightChange update, Iteration pass) {
    frozen = true;
    double disturbance = Math.max(update.move(), pass.u1());
    if (!(disturbance <= NEGLIGIBLE)) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The robust weights did not settle. They were frozen at pass %d, when each update still moved the solution by %.2g of its errors, so it may be poorer than those say. Look for an effect that is not fitted, or solve again from here.",
              pass.pass(),
              disturbance));
    }
  }

  /** Whether the last pass left so little to do that the residuals are the sources' own. */
  boolean near() {
    return lastU1 < NEAR;
  }

  /** The last pass's estimate of the truncation error, or NaN. */
  double truncationUas() {
    return lastTruncationUas;
  }

  /** The end of the run, if it has come. */
  Optional<Outcome> verdict(boolean converged, double pendingAlpha) {
    Status status = Status.CONVERGED;
    String reason;
    if (health.failure().isPresent()) {
      status = Status.FAILED;
      reason = health.failure().get();
    } else if (converged) {
      reason = rule.describe() + ", below the " + rule.goal();
    } else if (health.floor().isPresent()) {
      reason = health.floor().get();
    } else if (passes >= settings.maxPasses()) {
      status = Status.MAX_ITERATIONS;
      reason =
          "the limit of %d passes is reached while %s, against the %s"
              .formatted(settings.maxPasses(), rule.describe(), rule.goal());
    } else {
      return Optional.empty();
    }
    reason += frozen ? "; the weights were frozen when they no longer settled" : "";
    return Optional.of(
        new Outcome(status, reason, pendingAlpha, rule.tolerance(), List.copyOf(warnings)));
  }

  private Iteration iteration(
      Phase phase, PassResult result, Scalars scalars, double truncation, double weightChange) {
    passes++;

    boolean stepped = !Double.isNaN(scalars.alpha());
    double length = stepped ? scalars.alpha() : 1;
    health.check(passes, result, scalars.rho());
    lastU1 = Math.sqrt(scalars.rho() / (double) result.unknowns());
    lastTruncationUas = truncation;
    return new Iteration(
        passes,
        phase,
        result.exact(),
        // Far from the solution, a cheap pass's prediction of Q can drown in its own error.
        scalars.q() >= 0 ? scalars.q() : Double.NaN,
        scalars.alpha(),
        scalars.beta(),
        scalars.rho(),
        lastU1,
        Math.sqrt(scalars.gain() / (double) result.unknowns()),
        Double.isNaN(scalars.gain()) ? Double.NaN : result.correlation(),
        Arrays.stream(result.updateRms()).map(rms -> length * rms).toArray(),
        Arrays.stream(result.updateQuantiles()).map(quantile -> length * quantile).toArray(),
        result.errorRms(stepped ? length : 0),
        truncation,
        estimate.eigenvalue(),
        weightChange,
        "");
  }

  private Iteration stepped(Iteration iteration) {
    health.stepped(iteration);
    rule.stepped(iteration);
    return iteration;
  }
}
