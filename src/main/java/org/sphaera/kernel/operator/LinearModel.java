package org.sphaera.kernel.operator;

import java.util.List;

/**
 * A shard's design matrix, linearised once and packed. It holds no robust weights, so it outlasts
 * every weight update; and it keeps each CCD apart, as a calibration needs. {@link LinearOperator}
 * multiplies by it.
 *
 * <p>The AL measurements of a transit share a row, and each AC measurement has one of its own. The
 * scan direction turns a little during a transit. That is kept, since it lets the large AC errors
 * of the attitude into the AL measurements. The attitude's and the source's partial derivatives
 * come from the same two numbers, so the frame's rotations stay an exact null space.
 *
 * @param firstMeasurement of each source, and the total at the end
 * @param along a row for each transit; its {@code index} is the measurement after the transit
 * @param across a row for each AC measurement; its {@code index} is that measurement
 * @param turn for each transit, {@link #TURN} values: the position where its row holds, and how
 *     east, north and the parallax factor change from there, per knot interval
 * @param position of each measurement, in {@link #PER_INTERVAL}ths of a knot interval from its
 *     row's first knot. An AC measurement has {@link #ACROSS} added.
 * @param smoothTerms the parameters that all measurements depend on
 * @param cellTerms the partial derivatives of the others
 * @param formalWeight of each measurement, 1 / uas^2; empty if the model was made under robust ones
 */
public record LinearModel(
    int[] firstMeasurement,
    Rows along,
    Rows across,
    float[] turn,
    char[] position,
    int[] smoothTerms,
    List<CellTerms> cellTerms,
    float[] formalWeight) {
  /**
   * A transit spans under three intervals, so a position fits in 15 bits, to 5e-5 of an interval.
   */
  static final int PER_INTERVAL = 10_900;

  static final int ACROSS = 1 << 15;

  static final int TURN = 4;

  /** A smooth term is a parabola in the position along a transit: so many coefficients. */
  static final int PARABOLA = 3;

  /**
   * Rows of geometry, source by source.
   *
   * @param first of each source, and the total at the end
   * @param knot the first, in the shard's local arrays
   * @param smooth for each row and smooth term, its partial derivative in uas: a parabola's
   *     coefficients for a transit, and one value for an AC measurement
   */
  public record Rows(
      int[] first,
      int[] index,
      int[] knot,
      float[] east,
      float[] north,
      float[] parallaxFactor,
      float[] years,
      float[] smooth) {
    long bytes() {
      return 24L * index.length + 4L * smooth.length;
    }
  }

  /**
   * Up to four terms whose parameters follow each other, and differ from measurement to
   * measurement.
   *
   * @param parameter of each measurement's first term
   * @param packed each measurement's four partial derivatives, as 16-bit integers
   * @param unitUas what one count of each of the four stands for; 0 for a term that is not there
   */
  public record CellTerms(int[] parameter, long[] packed, double[] unitUas) {
    static final int TERMS = 4;
  }

  /** The memory that it takes. */
  public long bytes() {
    return along.bytes()
        + across.bytes()
        + 4L * turn.length
        + (2 + 12L * cellTerms.size()) * position.length
        + 4L * formalWeight.length;
  }
}
