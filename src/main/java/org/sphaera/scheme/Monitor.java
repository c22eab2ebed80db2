package org.sphaera.scheme;

import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Locale;
import java.util.Optional;
import org.sphaera.kernel.PassResult;
import org.sphaera.scenario.Keys;
import org.sphaera.scheme.Iteration.Phase;
import org.sphaera.scheme.Outcome.Status;

/** Turns the results of passes into {@link Iteration}s, and decides when a run is over. */
final class Monitor {
  /** Rounding leaves updates near 1e-9 uas; a standstill above this is slow convergence instead. */
  private static final double FLOOR_UAS = 1e-7;

  /** Rho is not monotonic, but it never grows this far above its least in a sound iteration. */
  private static final double DIVERGED = 1e10;

  /** Robust weights hide a divergence from rho, but not from the updates: this is a degree. */
  private static final double WILD_UAS = 3.6e9;

  private static final int CORRELATIONS_KEPT = 5;
  private static final int MAX_REFUSED_STEPS = 5;

  private final Settings settings;
  private final TruncationEstimate estimate;
  private final Stall stall;
  private final Deque<Double> correlations = new ArrayDeque<>();
  private int passes;
  private int refusedSteps;
  private double leastRho = Double.POSITIVE_INFINITY;
  private double criterion = Double.NaN;
  private double update = Double.NaN;
  private boolean atFloor;
  private String failure = "";

  Monitor(Settings settings) {
    this.settings = settings;
    estimate = new TruncationEstimate(settings.knownEigenvalue(), settings.fitsEffects());
    stall = new Stall(settings.cheapPasses() && settings.scheme() != Keys.Scheme.SI ? 2 : 10, 0.99);
    passes = settings.passesBefore();
  }

  /** A pass of SI; {@code weightChange} is NaN unless a weight update came before it. */
  Iteration simpleStep(PassResult result, double weightChange) {
    double rho = result.residualDotNext();
    double moved = result.updateRms()[PARALLAX];
    // After CG, new weights are all that moves the sources, and the next ones will move them less.
    double truncation =
        estimate.calibrated() ? estimate.at(result) + 2 * moved : estimate.afterSimpleStep(moved);
    if (!Double.isNaN(weightChange)) {
      leastRho = Double.POSITIVE_INFINITY;
    }
    Scalars scalars =
        new Scalars(result.q(), Double.NaN, Double.NaN, rho, settings.relaxation() * rho);
    return judged(iteration(Phase.SI, result, scalars, truncation, weightChange));
  }

  /** A CG step of alpha, along a direction made with {@code lastBeta}, from rho to newRho. */
  Iteration conjugateStep(
      PassResult result, double lastBeta, double alpha, double rho, double newRho, double q) {
    estimate.conjugateStep(lastBeta, alpha, result.preconditionedRms(), rho);
    Scalars scalars = new Scalars(q, alpha, newRho / rho, newRho, alpha * rho);
    Iteration iteration = iteration(Phase.CG, result, scalars, estimate.atRho(newRho), Double.NaN);
    // A step that could not be taken moves nothing, which must not pass for convergence.
    refusedSteps = alpha > 0 ? 0 : refusedSteps + 1;
    if (refusedSteps == MAX_REFUSED_STEPS && update < FLOOR_UAS) {
      atFloor = true;
    } else if (refusedSteps == MAX_REFUSED_STEPS) {
      failure =
          "CG finds no way down; check that the starting catalogue and attitude are within arcminutes of the observations";
    }
    return alpha > 0 ? judged(iteration) : iteration;
  }

  /** An exact pass within CG that tries no step. */
  Iteration evaluation(PassResult result) {
    double rho = result.residualDotNext();
    Scalars scalars = new Scalars(result.q(), Double.NaN, Double.NaN, rho, Double.NaN);
    Iteration iteration = iteration(Phase.CG, result, scalars, estimate.at(result), Double.NaN);
    if (settings.stop() == Keys.Stop.TRUNCATION) {
      criterion = iteration.truncationUas();
    }
    return iteration;
  }

  /** Whether the step just made meets the stopping rule. */
  boolean reached(Iteration iteration) {
    return measure(iteration) < settings.tolerance();
  }

  /** Whether an exact pass bears out a step that met the rule, and that predicted this rho. */
  boolean confirms(Iteration evaluation, double predictedRho) {
    // The paper's rules judge a step, and this pass takes none.
    return settings.stop() == Keys.Stop.TRUNCATION
        ? reached(evaluation)
        : evaluation.rho() <= Renewals.SURPRISE * predictedRho;
  }

  /** The end of the run, if it has come. */
  Optional<Outcome> verdict(boolean converged, double pendingAlpha) {
    if (!failure.isEmpty()) {
      return ending(Status.FAILED, pendingAlpha, "%s", failure);
    } else if (converged) {
      return ending(
          Status.CONVERGED,
          pendingAlpha,
          "%s is %.2g, below the tolerance of %.2g",
          criterionName(),
          criterion,
          settings.tolerance());
    } else if (atFloor) {
      return ending(
          Status.CONVERGED,
          pendingAlpha,
          "the rounding floor is reached: the parallax updates stay near %.1g uas",
          update);
    } else if (passes >= settings.maxPasses()) {
      return ending(
          Status.MAX_ITERATIONS,
          pendingAlpha,
          "the limit of %d passes is reached while %s is %s, against a tolerance of %.2g",
          settings.maxPasses(),
          criterionName(),
          Double.isNaN(criterion) ? "not yet known" : String.format(Locale.ROOT, "%.2g", criterion),
          settings.tolerance());
    }
    return Optional.empty();
  }

  /** {@code gain} is the fall of Q that the step is expected to bring. */
  private record Scalars(double q, double alpha, double beta, double rho, double gain) {}

  private Iteration iteration(
      Phase phase, PassResult result, Scalars scalars, double truncation, double weightChange) {
    passes++;
    boolean exact = !Double.isNaN(result.q());
    boolean stepped = !Double.isNaN(scalars.alpha());
    double length = stepped ? scalars.alpha() : 1;
    checkHealth(result, scalars.rho(), exact);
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

  private void checkHealth(PassResult result, double rho, boolean exact) {
    if (result.sources() == 0) {
      failure = "no source has enough observations to be solved and serve as a primary";
    } else if (!Double.isFinite(rho + result.residualDotP() + result.updateRms()[PARALLAX])) {
      failure =
          "pass %d gave a result that is not finite; check that the starting catalogue and attitude are within arcminutes of the observations"
              .formatted(passes);
    } else if ((rho > DIVERGED * leastRho && rho > 1) || update > WILD_UAS) {
      failure =
          String.format(
              Locale.ROOT,
              "the iteration diverges: rho is %.2g, and the last parallax update %.2g uas; look for degenerate effects, or for starting values far from the observations",
              rho,
              update);
    } else if (exact) {
      leastRho = rho > 0 ? Math.min(leastRho, rho) : leastRho;
      atFloor = result.residualDotNext() == 0 || (stall.after(Math.abs(rho)) && update < FLOOR_UAS);
    }
  }

  private Iteration judged(Iteration iteration) {
    if (moved(iteration)) {
      update = iteration.updateRms()[PARALLAX];
      if (correlations.size() == CORRELATIONS_KEPT) {
        correlations.removeFirst();
      }
      correlations.add(iteration.correlation());
    }
    criterion = measure(iteration);
    return iteration;
  }

  /**
   * Where sources are iterated, a pass that only evaluates has updates of zero, which say nothing.
   */
  private static boolean moved(Iteration iteration) {
    return iteration.updateRms()[PARALLAX] > 0;
  }

  private double measure(Iteration iteration) {
    // The first pass only fits the sources, and the second may move the attitude alone.
    if (iteration.pass() <= settings.passesBefore() + 2
        || (settings.stop() != Keys.Stop.TRUNCATION && !moved(iteration))) {
      return Double.NaN;
    }
    return switch (settings.stop()) {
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

  private String criterionName() {
    return switch (settings.stop()) {
      case TRUNCATION -> "the estimated truncation error in parallax (uas)";
      case UPDATE -> "the RMS parallax update (uas)";
      case QUANTILE -> "the 0.999 quantile of the parallax updates (uas)";
      case U1 -> "U1";
      case U2 -> "U2";
      case CORRELATION -> "the RMS parallax update (uas) with R_k below zero";
    };
  }

  private static Optional<Outcome> ending(
      Status status, double alpha, String format, Object... values) {
    return Optional.of(new Outcome(status, String.format(Locale.ROOT, format, values), alpha));
  }
}
