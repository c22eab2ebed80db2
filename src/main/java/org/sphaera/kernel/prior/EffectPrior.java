package org.sphaera.kernel.prior;

import java.util.List;
import org.sphaera.effects.Effects;

/** The pseudo-observations x = 0 of the parameters of those effects that have a prior. */
public record EffectPrior(Effects effects) {
  /** Adds their part to a residual at x, and returns their part of Q. */
  public double addResidual(double[] x, double[] residual) {
    double squares = 0;
    for (int i = 0; i < x.length; i++) {
      double force = effects.priorWeight(i) * x[i];
      residual[i] -= force;
      squares += force * x[i];
    }
    return squares;
  }

  /**
   * Their part of the coarse matrix among so many dense columns, in which each mode has parameters
   * of its own.
   */
  public double[] corner(int columns) {
    double[] corner = new double[columns * columns];
    List<double[]> modes = effects.modes();
    for (int j = 0; j < modes.size(); j++) {
      corner[(columns + 1) * j] = addResidual(modes.get(j), new double[effects.size()]);
    }
    return corner;
  }
}
