package org.sphaera.scheme;

import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.util.Arrays;
import java.util.Optional;
import org.sphaera.kernel.PassResult;
import org.sphaera.scheme.Iteration.Phase;
import org.sphaera.scheme.Outcome.Status;

/**
 * Turns the result of each pass into an {@link Iteration}, and shows it to the {@link
 * TruncationEstimate}, the {@link StoppingRule} and the {@link Health} check.
 */
final class Progress {
  private final Settings settings;
  private final TruncationEstimate estimate;
  private final StoppingRule rule;
  private final Health health;
  private int passes;

  /** {@code gain} is the fall of Q that the step is expected to bring. */
  private record Scalars(double q, double alpha, double beta, double rho, double gain) {}

  Progress(Settings settings) {
    this.settings = settings;
    estimate = new TruncationEstimate(settings.past().eigenvalue(), settings.fitsEffects());
    rule = new StoppingRule(settings);
    health = new Health(settings);
    passes = settings.past().passes();
  }

  /** A pass of SI; {@code weightChange} is NaN unless a weight update came before it. */
  Iteration simpleStep(PassResult result, double weightChange) {
    double rho = result.residualDotNext();
    double moved = result.updateRms()[PARALLAX];
    estimate.leftConjugateGradients();
    // After CG, new weights are all that moves the sources, and the next ones will move them less.
    double truncation =
        estimate.calibrated() ? estimate.at(result) + 2 * moved : estimate.afterSimpleStep(moved);
    if (!Double.isNaN(weightChange)) {
      health.reweighted();
    }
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

  boolean confirms(Iteration evaluation, double predictedRho) {
    return rule.confirms(evaluation, predictedRho);
  }

  /** The end of the run, if it has come. */
  Optional<Outcome> verdict(boolean converged, double pendingAlpha) {
    String tolerance = rule.goal();
    if (health.failure().isPresent()) {
      return health.failure().map(reason -> new Outcome(Status.FAILED, reason, pendingAlpha));
    } else if (converged) {
      return Optional.of(
          new Outcome(
              Status.CONVERGED, rule.describe() + ", below the " + tolerance, pendingAlpha));
    } else if (health.floor().isPresent()) {
      return health.floor().map(reason -> new Outcome(Status.CONVERGED, reason, pendingAlpha));
    } else if (passes >= settings.maxPasses()) {
      String reason =
          "the limit of %d passes is reached while %s, against the %s"
              .formatted(settings.maxPasses(), rule.describe(), tolerance);
      return Optional.of(new Outcome(Status.MAX_ITERATIONS, reason, pendingAlpha));
    }
    return Optional.empty();
  }

  private Iteration iteration(
      Phase phase, PassResult result, Scalars scalars, double truncation, double weightChange) {
    passes++;
    boolean exact = !Double.isNaN(result.q());
    boolean stepped = !Double.isNaN(scalars.alpha());
    double length = stepped ? scalars.alpha() : 1;
    health.check(passes, result, scalars.rho(), exact);
    return new Iteration(
        passes,
        phase,
        exact,
        // Far from the solution, a cheap pass's prediction of Q can drown in its own error.
        scalars.q() >= 0 ? scalars.q() : Double.NaN,
        scalars.alpha(),
        scalars.beta(),
        scalars.rho(),
        Math.sqrt(scalars.rho() / (double) result.unknowns()),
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
