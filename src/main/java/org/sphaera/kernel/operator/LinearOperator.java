package org.sphaera.kernel.operator;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.kernel.operator.LinearModel.TURN;

import java.util.Arrays;
import org.sphaera.kernel.operator.LinearModel.Rows;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.InstrumentSums;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;

/**
 * The cheap stand-in for Algorithm 2 that serves under any weights, and with effects.
 *
 * <p>A change of the instrument shifts the measurements by e = A d + C c. Each primary source
 * follows by s, and the instrument's residual changes by what is left:
 *
 * <pre>  s = -inverse(N_s) S'W e      r = r0 - [A C]'W (e + S s)</pre>
 *
 * @param weight of each measurement, 1 / uas^2
 */
public record LinearOperator(LinearModel model, float[] weight) implements ShardOperator {

  @Override
  public InstrumentSums apply(
      Problem problem,
      Shard shard,
      SourceFactors factors,
      DesignEquations.Instrument change,
      SourceLoad load,
      double[] response) {
    return apply(
        CcdLoops.of(model),
        InstrumentSums.zero(problem, shard),
        shard,
        factors,
        change,
        load,
        response);
  }

  InstrumentSums apply(
      CcdLoops loops,
      InstrumentSums result,
      Shard shard,
      SourceFactors factors,
      DesignEquations.Instrument change,
      SourceLoad load,
      double[] response) {
    LinearShifts shifts = new LinearShifts(loops, change);
    LinearSums sums = new LinearSums(loops, result);
    double[] e = new double[0];
    double[] t = e;
    double[] rightHandSide = new double[PARAMETERS];
    double[] s = new double[PARAMETERS];
    for (int source : load.responding(factors).stream().toArray()) {
      loops.select(source);
      loops.useWeights(source, weight);
      e = loops.room(e);
      t = loops.room(t);
      shifts.of(source, shard.triads()[source], e);
      Arrays.fill(rightHandSide, 0);
      load.addTo(source, rightHandSide);
      loops.sumWeighted(e);
      subtractFromSource(loops, source, e, rightHandSide);
      factors.solve(source, rightHandSide, s);
      System.arraycopy(s, 0, response, PARAMETERS * source, PARAMETERS);
      if (load.acts(factors, source)) {
        weighWithSource(loops, source, s, e, t);
        sums.add(source, shard.triads()[source], t);
      }
    }
    return sums.finish();
  }

  /** Takes S'W e from the right-hand side; the loops hold each transit's weighted sums of e. */
  private void subtractFromSource(CcdLoops loops, int source, double[] e, double[] rightHandSide) {
    Rows along = model.along();
    Rows across = model.across();
    float[] turn = model.turn();
    double east = 0;
    double north = 0;
    double parallax = 0;
    double driftEast = 0;
    double driftNorth = 0;
    for (int n = 0, row = along.first()[source]; n < loops.transits; n++, row++) {
      double sum = loops.sum(n, 0);
      double moment = loops.sum(n, 1) - sum * turn[TURN * row];
      double eastSum = sum * along.east()[row] + moment * turn[TURN * row + 1];
      double northSum = sum * along.north()[row] + moment * turn[TURN * row + 2];
      east += eastSum;
      north += northSum;
      parallax += sum * along.parallaxFactor()[row] + moment * turn[TURN * row + 3];
      driftEast += eastSum * along.years()[row];
      driftNorth += northSum * along.years()[row];
    }
    for (int row = across.first()[source]; row < across.first()[source + 1]; row++) {
      double value = weight[across.index()[row]] * e[across.index()[row] - loops.first];
      east += value * across.east()[row];
      north += value * across.north()[row];
      parallax += value * across.parallaxFactor()[row];
      driftEast += value * across.east()[row] * across.years()[row];
      driftNorth += value * across.north()[row] * across.years()[row];
    }
    rightHandSide[0] -= east;
    rightHandSide[1] -= north;
    rightHandSide[2] -= parallax;
    rightHandSide[3] -= driftEast;
    rightHandSide[4] -= driftNorth;
  }

  /** Writes t = -W (e + S s). */
  private void weighWithSource(CcdLoops loops, int source, double[] s, double[] e, double[] t) {
    Rows along = model.along();
    Rows across = model.across();
    float[] turn = model.turn();
    for (int n = 0, row = along.first()[source]; n < loops.transits; n++, row++) {
      double years = along.years()[row];
      double rate =
          turn[TURN * row + 1] * (s[0] + s[3] * years)
              + turn[TURN * row + 2] * (s[1] + s[4] * years)
              + turn[TURN * row + 3] * s[2];
      loops.coefficients[CcdLoops.TERMS * n] = rate * turn[TURN * row] - shift(along, row, s);
      loops.coefficients[CcdLoops.TERMS * n + 1] = -rate;
    }
    loops.weighDifference(e, t);
    for (int row = across.first()[source]; row < across.first()[source + 1]; row++) {
      int i = across.index()[row];
      t[i - loops.first] = -weight[i] * (e[i - loops.first] + shift(across, row, s));
    }
  }

  private static double shift(Rows rows, int row, double[] s) {
    double years = rows.years()[row];
    return rows.east()[row] * (s[0] + s[3] * years)
        + rows.north()[row] * (s[1] + s[4] * years)
        + rows.parallaxFactor()[row] * s[2];
  }
}
