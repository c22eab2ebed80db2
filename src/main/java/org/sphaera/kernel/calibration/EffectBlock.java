package org.sphaera.kernel.calibration;

import org.sphaera.effects.Effects;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;

/**
 * The preconditioner of the calibration and global parameters. The effects' modes are left to the
 * {@link CoarseSpace}. The other terms are nearly orthogonal, so the diagonal of their normal
 * matrix serves.
 */
public record EffectBlock(Effects effects, double[] diagonal) {
  /**
   * The share of the diagonal's update that is suggested. The attitude is updated from the same
   * residuals, so full updates would overshoot wherever the two correlate, with eigenvalues of up
   * to 2. This share keeps the effects' eigenvalues close to the attitude's own, 0.1 to 1.
   */
  private static final double DAMPING = 0.35;

  /** Gives the vectors a w~ that obeys the constraints, and sums the products with r~. */
  public CgVectors solve(
      CgVectors vectors, double[] rightHandSide, double[] residual, PassSums passSums) {
    double[] update = new double[diagonal.length];
    for (int i = 0; i < update.length; i++) {
      update[i] = DAMPING * variance(i) * rightHandSide[i];
      passSums.add(PassSums.Sum.UNKNOWNS, diagonal[i] > 0 ? 1 : 0);
    }
    constrain(update);
    for (double[] mode : effects.modes()) {
      takeOut(measured(mode), update);
    }
    // A constraint's own multiplier stays in r at the solution; left in, it would swamp rho.
    double[] constrained = residual.clone();
    for (int[] set : effects.constraints()) {
      double multiplier = 0;
      for (int i : set) {
        multiplier += variance(i) * residual[i];
      }
      double total = variance(set);
      if (total > 0) {
        for (int i : set) {
          constrained[i] -= multiplier / total;
        }
        passSums.add(PassSums.Sum.UNKNOWNS, -1);
      }
    }
    return vectors.withResult(constrained, 0, update, passSums);
  }

  /** The effects' part of the coarse space's matrix V. */
  public CoarseBasis basis(CoarseSpace space) {
    int columns = space.columns();
    double[] values = new double[columns * diagonal.length];
    for (int column = 0; column < space.modes(); column++) {
      double[] mode = measured(effects.modes().get(column));
      System.arraycopy(mode, 0, values, column * mode.length, mode.length);
    }
    return new CoarseBasis(columns, values);
  }

  /** A parameter's variance if all others were known; 0 for one that nothing measures. */
  public double variance(int parameter) {
    return diagonal[parameter] > 0 ? 1 / diagonal[parameter] : 0;
  }

  private double variance(int[] set) {
    double total = 0;
    for (int i : set) {
      total += variance(i);
    }
    return total;
  }

  /** A mode that leaves alone what nothing measures, and still obeys the constraints. */
  private double[] measured(double[] mode) {
    double[] kept = new double[mode.length];
    for (int i = 0; i < kept.length; i++) {
      kept[i] = diagonal[i] > 0 ? mode[i] : 0;
    }
    constrain(kept);
    return kept;
  }

  /** Brings each set's sum to zero, at the least cost in Q. */
  private void constrain(double[] update) {
    for (int[] set : effects.constraints()) {
      double sum = 0;
      for (int i : set) {
        sum += update[i];
      }
      double total = variance(set);
      for (int i : set) {
        update[i] -= total > 0 ? variance(i) * sum / total : 0;
      }
    }
  }

  /** Removes an update's part along a mode, which would else be made twice. */
  private void takeOut(double[] mode, double[] update) {
    double along = 0;
    double norm = 0;
    for (int i = 0; i < mode.length; i++) {
      along += diagonal[i] * mode[i] * update[i];
      norm += diagonal[i] * mode[i] * mode[i];
    }
    for (int i = 0; norm > 0 && i < mode.length; i++) {
      update[i] -= mode[i] * along / norm;
    }
  }
}
