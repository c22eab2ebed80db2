package org.sphaera.kernel.operator;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.mission.KnotGrid.ORDER;

import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.InstrumentSums;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.mission.numeric.Simd;

/**
 * The cheap stand-in for Algorithm 2 without effects, with one row a transit.
 *
 * <p>If the attitude moves by d from where an exact pass gave the residual r0, the sources follow
 * by s and the residual becomes r:
 *
 * <pre>  s = -inverse(N_s) L' d      r = r0 - N_a d - L s      L = A'W S</pre>
 *
 * <p>The two normal matrices are exact. In L, the source's partials are replaced by their weighted
 * mean over the transit, so that the attitude's can be summed over its CCDs beforehand. Rows and
 * arithmetic are in single precision, which is still a thousand times finer than that.
 *
 * @param firstRow of each source, and the total at the end; only solved sources have rows
 * @param knot the first of each row's knots, in the shard's local arrays
 * @param rows {@link #WIDTH} values a row
 */
public record TransitOperator(int[] firstRow, int[] knot, float[] rows) implements ShardOperator {
  /** A transit is a little longer than a knot interval, so it depends on up to six knots. */
  public static final int SPAN = 6;

  // For each knot: the sums over the AL measurements of weight times B-spline times the east and
  // the north gradient, and over the AC ones of weight times B-spline.
  public static final int AL_EAST = 0;
  public static final int AL_NORTH = SPAN;
  public static final int AC_SPLINE = 2 * SPAN;

  // The mean east gradient, north gradient and parallax factor, AL and AC; then the mean years.
  public static final int AL = AC_SPLINE + ORDER;
  public static final int AC = AL + 3;
  public static final int YEARS = AC + 3;
  public static final int WIDTH = YEARS + 1;

  @Override
  public InstrumentSums apply(
      Problem problem,
      Shard shard,
      SourceFactors factors,
      DesignEquations.Instrument move,
      SourceLoad load,
      double[] response) {
    TransitLoops loops =
        Simd.ENABLED
            ? new VectorTransitLoops(this, move.attitude())
            : new TransitLoops(this, move.attitude());
    return apply(loops, InstrumentSums.zero(problem, shard), shard, factors, move, load, response);
  }

  InstrumentSums apply(
      TransitLoops loops,
      InstrumentSums sums,
      Shard shard,
      SourceFactors factors,
      DesignEquations.Instrument move,
      SourceLoad load,
      double[] response) {
    double[] sourceRhs = new double[PARAMETERS];
    double[] s = new double[PARAMETERS];
    for (int source : load.responding(factors).stream().toArray()) {
      TransitLoops.Axes axes = TransitLoops.Axes.of(shard.triads()[source]);
      loops.gather(firstRow[source], firstRow[source + 1], axes, sourceRhs);
      load.addTo(source, sourceRhs);
      factors.solve(source, sourceRhs, s);
      System.arraycopy(s, 0, response, PARAMETERS * source, PARAMETERS);
      if (load.acts(factors, source)) {
        loops.scatter(firstRow[source], firstRow[source + 1], axes, s);
      }
    }
    loops.addTo(sums.attitude());
    return sums;
  }
}
