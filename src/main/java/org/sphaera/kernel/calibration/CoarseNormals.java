package org.sphaera.kernel.calibration;

import java.util.Arrays;
import org.sphaera.effects.EffectRows;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.DesignEquations;
import org.sphaera.kernel.InstrumentSums;

/** Sums a shard's contribution to the {@link CoarseSpace}'s normals. */
public final class CoarseNormals {
  /**
   * Raises the diagonal by this share. It keeps the corner regular if the columns are degenerate,
   * and the preconditioner from magnifying what the partial derivatives are too rough to measure.
   */
  private static final double RIDGE = 1e-5;

  /** For each column, A'W G in local knot order. */
  public final double[][] attitude;

  /** G'W G, by rows. */
  public final double[] corner;

  /** For each parameter, its column and its share in it; the share is 0 if it has none. */
  private final int[] columnOf;

  private final double[] share;

  /** G for the source at hand, by columns. */
  private final double[][] partials;

  public CoarseNormals(Effects effects, int knots) {
    int columns = CoarseSpace.columns(effects);
    attitude = new double[columns][3 * knots];
    corner = new double[columns * columns];
    partials = new double[columns][0];
    columnOf = new int[effects.size()];
    share = new double[effects.size()];
    for (int column = 0; column < columns - 1; column++) {
      double[] mode = effects.modes().get(column);
      for (int i = 0; i < mode.length; i++) {
        if (mode[i] != 0) {
          columnOf[i] = column;
          share[i] = mode[i];
        }
      }
    }
  }

  public void add(DesignEquations equations) {
    EffectRows rows = equations.effects();
    int columns = partials.length;
    if (rows == null || columns == 0) {
      return;
    }
    int count = equations.observations().count;
    setPartials(equations, rows, count);
    for (int j = 0; j < columns; j++) {
      new InstrumentSums(attitude[j], new double[0]).addToAttitude(equations, partials[j]);
      for (int k = 0; k <= j; k++) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
          sum += equations.weight[i] * partials[j][i] * partials[k][i];
        }
        corner[columns * j + k] += sum;
        corner[columns * k + j] += k == j ? RIDGE * sum : sum;
      }
    }
  }

  private void setPartials(DesignEquations equations, EffectRows rows, int count) {
    int last = partials.length - 1;
    for (int column = 0; column < last; column++) {
      if (partials[column].length < count) {
        partials[column] = new double[2 * count];
      }
      Arrays.fill(partials[column], 0, count, 0);
    }
    for (int i = 0; i < count; i++) {
      for (int entry = rows.first[i]; entry < rows.first[i + 1]; entry++) {
        int parameter = rows.parameter[entry];
        partials[columnOf[parameter]][i] += share[parameter] * rows.shiftUas[entry];
      }
    }
    partials[last] = equations.source().parallaxFactor();
  }
}
