package org.sphaera.kernel.coarse;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.stream.IntStream;
import org.sphaera.algebra.Blocks;
import org.sphaera.kernel.frame.FrameRotator;

/**
 * The few columns G that the preconditioner solves jointly with the attitude: the effects' modes;
 * five for each of the {@link SkyCells}, which move all of its sources together; and the six
 * rotations, if priors fix the frame. The cells' columns are S Z in the symbols of docs/method.md.
 *
 * <p>The attitude can nearly cancel some sums of these. An iteration that updates sources and
 * attitude by turns crawls along such a valley. So a second level corrects the update w:
 *
 * <pre>
 *   Y = A'W G      V = [-inverse(N_a) Y; I]      E = G'W G - Y' inverse(N_a) Y
 *   w = w + V inverse(E) V' r
 * </pre>
 *
 * <p>This is the exact inverse for sources that can move only by cells, so it needs no damping. The
 * sources' columns have neither residual nor update here; their own fits supply those.
 *
 * <p>A cell is in view now and then, so its part of Y is sparse: see {@link CellColumns}. The other
 * columns are <em>dense</em>, and their part of V is kept as a {@link CoarseBasis}. Sums for E are
 * {@link Blocks}, in which {@link #DENSE} stands for all of those columns.
 *
 * @param modes how many the effects have
 * @param frame whether the rotations are among the columns
 */
public record CoarseSpace(int modes, int cells, boolean frame) {
  /** In the place of a cell's number. */
  public static final int DENSE = Integer.MAX_VALUE;

  /**
   * In the place of a block's column: the sum G'W G of the row's cell, without the attitude's part.
   */
  public static final int OWN = DENSE - 1;

  public int size() {
    return dense() + PARAMETERS * cells;
  }

  /** The number of dense columns: the modes, and then the rotations. */
  public int dense() {
    return modes + (frame ? FrameRotator.SIZE : 0);
  }

  /** The place among all columns of a cell's parameter, or of a dense column. */
  public int index(int cell, int column) {
    return cell != DENSE
        ? modes + PARAMETERS * cell + column
        : column < modes ? column : PARAMETERS * cells + column;
  }

  /** The columns of a cell, or the dense ones. */
  public int width(int cell) {
    return cell == DENSE ? dense() : PARAMETERS;
  }

  /** The number of values in a block. */
  public int length(int row, int column) {
    return width(row) * width(column);
  }

  /** The dense columns' part of a vector. */
  public double[] denseOf(double[] vector) {
    return IntStream.range(0, dense()).mapToDouble(j -> vector[index(DENSE, j)]).toArray();
  }

  /** A new vector with these values for the dense columns, and zeros for the cells. */
  public double[] ofDense(double[] values) {
    double[] vector = new double[size()];
    IntStream.range(0, dense()).forEach(j -> vector[index(DENSE, j)] = values[j]);
    return vector;
  }
}
