package org.sphaera.kernel;

import org.sphaera.effects.Effects;

/**
 * The preconditioner of the calibration and global parameters. Legendre terms and harmonics are
 * nearly orthogonal, so the diagonal of their normal matrix serves; the iteration takes care of the
 * rest, and of their correlation with the attitude.
 */
public record EffectBlock(Effects effects, double[] diagonal) {

  /** Gives the vectors a w~ that obeys the constraints, and tallies the products with r~. */
  public Vectors solve(Vectors vectors, double[] rightHandSide, double[] residual, Tally tally) {
    double[] suggestion = new double[diagonal.length];
    double[] constrained = residual.clone();
    for (int i = 0; i < suggestion.length; i++) {
      suggestion[i] = variance(i) * rightHandSide[i];
      tally.add(Tally.Sum.UNKNOWNS, diagonal[i] > 0 ? 1 : 0);
    }
    for (int[] set : effects.constraints()) {
      double sum = 0;
      double force = 0;
      double total = 0;
      for (int i : set) {
        sum += suggestion[i];
        force += variance(i) * residual[i];
        total += variance(i);
      }
      if (total > 0) {
        // The constraint's own force stays in r at the solution; left in, it would swamp rho.
        for (int i : set) {
          suggestion[i] -= variance(i) * sum / total;
          constrained[i] -= force / total;
        }
        tally.add(Tally.Sum.UNKNOWNS, -1);
      }
    }
    return vectors.withResult(constrained, 0, suggestion, tally);
  }

  /** A parameter's variance if all others were known; 0 for one that nothing measures. */
  public double variance(int parameter) {
    return diagonal[parameter] > 0 ? 1 / diagonal[parameter] : 0;
  }
}
