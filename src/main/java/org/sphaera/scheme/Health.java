package org.sphaera.scheme;

import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.util.Locale;
import java.util.Optional;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.scenario.Keys;

/** Watches for the two ends that no tolerance asks for: a failure, and the rounding floor. */
final class Health {
  /** Rounding leaves updates near 1e-9 uas; a standstill above this is slow convergence instead. */
  private static final double FLOOR_UAS = 1e-7;

  /** Rho is not monotonic, but it never grows this far above its least in a sound iteration. */
  private static final double DIVERGED = 1e10;

  /** Robust weights hide a divergence from rho, but not from the updates: this is a degree. */
  private static final double WILD_UAS = 3.6e9;

  /** Each refused step is followed by a restart from the data; after so many, none will help. */
  private static final int MAX_REFUSED_STEPS = 5;

  /** Exact passes without progress that mark the floor. Cheap steps lie between CG's, so two do. */
  private static final int PATIENCE_WITH_CHEAP_PASSES = 2;

  /** Without them, rho may pause for several steps of a sound iteration. */
  private static final int PATIENCE = 10;

  /** Even the slowest iteration worth waiting for lowers rho by a per cent in that time. */
  private static final double PROGRESS = 0.99;

  private final Stall stall;
  private int refusedSteps;
  private double leastRho = Double.POSITIVE_INFINITY;
  private double update = Double.NaN;
  private boolean atFloor;
  private String failure = "";

  Health(Settings settings) {
    boolean cheap = settings.cheapPasses() && settings.scheme() != Keys.Scheme.SI;
    stall = new Stall(cheap ? PATIENCE_WITH_CHEAP_PASSES : PATIENCE, PROGRESS);
  }

  /** New weights make a new problem, whose rho cannot be compared with the old one's. */
  void reweighted() {
    leastRho = Double.POSITIVE_INFINITY;
  }

  /** Checks the result of a pass, by its number. */
  void check(int pass, PassResult result, double rho) {
    if (result.sources() == 0) {
      failure = "no source has enough observations to be solved and serve as a primary";
    } else if (!Double.isFinite(rho + result.residualDotP() + result.updateRms()[PARALLAX])) {
      failure =
          "pass %d gave a result that is not finite; check that the starting catalogue and attitude are within arcminutes of the observations"
              .formatted(pass);
    } else if ((rho > DIVERGED * leastRho && rho > 1) || update > WILD_UAS) {
      failure =
          String.format(
              Locale.ROOT,
              "the iteration diverges: rho is %.2g, and the last parallax update %.2g uas; look for degenerate effects, or for starting values far from the observations",
              rho,
              update);
    } else if (!Double.isNaN(result.q())) {
      leastRho = rho > 0 ? Math.min(leastRho, rho) : leastRho;
      atFloor = result.residualDotNext() == 0 || (stall.after(Math.abs(rho)) && update < FLOOR_UAS);
    }
  }

  /** Takes note of a step that was taken. */
  void stepped(Iteration iteration) {
    refusedSteps = 0;
    update = StoppingRule.moved(iteration) ? iteration.updateRms()[PARALLAX] : update;
  }

  /** A step that could not be taken moves nothing, which must not pass for convergence. */
  void refused() {
    refusedSteps++;
    if (refusedSteps == MAX_REFUSED_STEPS && update < FLOOR_UAS) {
      atFloor = true;
    } else if (refusedSteps == MAX_REFUSED_STEPS) {
      failure =
          "CG finds no way down; check that the starting catalogue and attitude are within arcminutes of the observations";
    }
  }

  /** Why the run has failed, if it has. */
  Optional<String> failure() {
    return Optional.of(failure).filter(text -> !text.isEmpty());
  }

  /** The sentence to end with, if further passes would only stir the rounding errors. */
  Optional<String> floor() {
    return atFloor
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "the rounding floor is reached: the parallax updates stay near %.1g uas",
                update))
        : Optional.empty();
  }
}
