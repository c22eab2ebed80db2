package org.sphaera.kernel.pass;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import org.sphaera.astrometry.Vec3;
import org.sphaera.effects.EffectRows;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.calibration.CoarseSpace;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.numeric.Columns;

/** Sums a shard's contribution to the {@link CoarseSpace}'s normals. */
public final class CoarseNormals {
  /**
   * Raises the diagonal by this share. It keeps the corner regular if the columns are degenerate,
   * and the preconditioner from magnifying what the partial derivatives are too rough to measure.
   */
  private static final double RIDGE = 1e-5;

  /**
   * The rotations' partial derivatives cancel exactly, so they need only a guard against rounding.
   */
  private static final double FRAME_RIDGE = 1e-10;

  /** For each column, A'W G in local knot order. */
  public final double[][] attitude;

  /** G'W G, by rows. */
  public final double[] corner;

  /** For each parameter, its column and its share in it; the share is 0 if it has none. */
  private final int[] columnOf;

  private final double[] share;
  private final CoarseSpace space;

  /** G for the source at hand, by columns. */
  private final double[][] partials;

  public CoarseNormals(Effects effects, CoarseSpace space, int knots) {
    this.space = space;
    int columns = space.columns();
    attitude = new double[columns][3 * knots];
    corner = new double[columns * columns];
    partials = new double[columns][0];
    columnOf = new int[effects.size()];
    share = new double[effects.size()];
    for (int column = 0; column < space.modes(); column++) {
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

    int columns = partials.length;
    if (columns == 0) {
      return;
    }
    int count = equations.observations().count;
    setPartials(equations, count);
    addPrior(equations);
    for (int j = 0; j < columns; j++) {
      new InstrumentSums(attitude[j], new double[0]).addToAttitude(equations, partials[j]);
      for (int k = 0; k <= j; k++) {
        double sum = Columns.weightedDot(equations.weight, partials[j], partials[k], count);
        corner[columns * j + k] += sum;
        corner[columns * k + j] += k == j ? ridge(j) * sum : sum;
      }
    }
  }

  private void setPartials(DesignEquations equations, int count) {
    int last = partials.length - 1;
    for (int column = 0; column < last; column++) {
      if (partials[column].length < count) {
        partials[column] = new double[2 * count];
      }
      Arrays.fill(partials[column], 0, count, 0);
    }
    for (EffectRows.Term term : equations.effects().terms()) {
      double[] shift = term.shiftUas();
      for (int i = 0; i < count; i++) {
        int parameter = term.parameter(i);
        if (share[parameter] != 0) {
          partials[columnOf[parameter]][i] += share[parameter] * shift[i];
        }
      }
    }
    for (int i = 0; space.frame() && i < count; i++) {
      // Rotating the sources moves a measurement as the opposite rotation of the attitude does.
      Vec3 row = equations.attitudeRow(i);
      double years = equations.source().years()[i];
      for (int half = space.modes(); half < last; half += 3) {
        double factor = half == space.modes() ? -1 : -years;
        partials[half][i] = factor * row.x();
        partials[half + 1][i] = factor * row.y();
        partials[half + 2][i] = factor * row.z();
      }
    }
    partials[last] =
        equations.holdsParallax() ? new double[count] : equations.source().parallaxFactor();
  }

  private double ridge(int column) {
    return column >= space.modes() && column < partials.length - 1 ? FRAME_RIDGE : RIDGE;
  }

  /** An earlier catalogue resists the columns that move the sources. */
  private void addPrior(DesignEquations equations) {
    SourcePrior prior = equations.prior();
    if (prior == null) {
      return;
    }
    int columns = partials.length;
    double[][] moves = new double[columns][PARAMETERS];
    for (int axis = 0; space.frame() && axis < FrameRotator.SIZE; axis++) {
      double[] rotation = new double[FrameRotator.SIZE];
      rotation[axis] = 1;
      FrameRotator.rotateSource(equations.triad(), rotation, moves[space.modes() + axis], 0);
    }
    moves[columns - 1][PARALLAX] = equations.holdsParallax() ? 0 : 1;
    double[] force = new double[PARAMETERS];
    for (int j = space.modes(); j < columns; j++) {
      SourceBlock.solve(prior.normals(), 0, moves[j], force);
      for (int k = space.modes(); k < columns; k++) {
        for (int i = 0; i < PARAMETERS; i++) {
          corner[columns * j + k] += force[i] * moves[k][i];
        }
      }
    }
  }
}
