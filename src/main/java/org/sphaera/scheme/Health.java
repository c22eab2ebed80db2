package org.sphaera.scheme;

import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.util.Locale;
import java.util.Optional;
import org.sphaera.kernel.pass.PassResult;

/** Watches for the two ends that no tolerance asks for: a failure, and the rounding floor. */
final class Health {
  /** Rounding leaves updates near 1e-9 uas; a standstill above this is slow convergence instead. */
  private static final double FLOOR_UAS = 1e-7;

  /** An update of a degree shows a divergence, even where robust weights hide it from rho. */
  private static final double WILD_UAS = 3.6e9;

  private final Stall stall = new Stall(Stall.PATIENCE);
  private int refusedSteps;

  private double update = Double.NaN;
  private boolean atFloor;
  private String failure = "";

  /** Checks the result of a pass, by its number. */
  void check(int pass, PassResult result, double rho) {
    if (result.sources() == 0) {
      failure = "no source has enough observations to be solved and serve as a primary";
    } else if (!Double.isFinite(rho + result.residualDotP() + result.updateRms()[PARALLAX])) {
      failure =
          "pass %d gave a result that is not finite; check that the starting catalogue and attitude are within arcminutes of the observations"
              .formatted(pass);
    } else if (update > WILD_UAS) {
      failure =
          String.format(
              Locale.ROOT,
              "the iteration diverges: rho is %.2g, and the last parallax update %.2g uas; look for degenerate effects, or for starting values far from the observations",
              rho,
              update);
    } else if (!Double.isNaN(result.q())) {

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
    if (refusedSteps == Stall.PATIENCE && update < FLOOR_UAS) {
      atFloor = true;
    } else if (refusedSteps == Stall.PATIENCE) {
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
