package org.sphaera.kernel.transit;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.kernel.transit.LinearModel.PER_INTERVAL;
import static org.sphaera.kernel.transit.LinearModel.TURN;

import java.util.Arrays;
import org.sphaera.kernel.DesignEquations;
import org.sphaera.kernel.InstrumentSums;
import org.sphaera.kernel.Model;
import org.sphaera.kernel.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.kernel.transit.LinearModel.Rows;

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
public record LinearOperator(LinearModel model, float[] weight) implements CheapOperator {

  @Override
  public InstrumentSums apply(
      Model run,
      Shard shard,
      SourceFactors factors,
      DesignEquations.Instrument change,
      SourceLoad load,
      double[] response) {
    LinearShifts shifts = new LinearShifts(model, change);
    LinearSums sums = new LinearSums(model, shard.knots().capacity(), change.effects().length);
    double[] t = new double[0];
    double[] rightHandSide = new double[PARAMETERS];
    double[] s = new double[PARAMETERS];
    for (int source : load.responding(factors).stream().toArray()) {
      int count = model.firstMeasurement()[source + 1] - model.firstMeasurement()[source];
      t = t.length < count ? new double[2 * count] : t;
      shifts.of(source, shard.triads()[source], t);
      Arrays.fill(rightHandSide, 0);
      load.addTo(source, rightHandSide);
      subtractFromSource(source, t, rightHandSide);
      factors.solve(source, rightHandSide, s);
      System.arraycopy(s, 0, response, PARAMETERS * source, PARAMETERS);
      if (load.acts(factors, source)) {
        weighWithSource(source, s, t);
        sums.add(source, shard.triads()[source], t);
      }
    }
    InstrumentSums result = InstrumentSums.zero(run, shard);
    sums.addTo(result);
    return result;
  }

  /** Takes S'W e from the right-hand side. */
  private void subtractFromSource(int source, double[] e, double[] rightHandSide) {
    int first = model.firstMeasurement()[source];
    Rows along = model.along();
    Rows across = model.across();
    char[] position = model.position();
    float[] turn = model.turn();
    int next = across.first()[source];
    int last = across.first()[source + 1];
    double east = 0;
    double north = 0;
    double parallax = 0;
    double driftEast = 0;
    double driftNorth = 0;
    int i = first;
    for (int row = along.first()[source]; row < along.first()[source + 1]; row++) {
      double sum = 0;
      double moment = 0;
      int end = along.index()[row];
      do {
        double value = weight[i] * e[i - first];
        sum += value;
        moment = Math.fma(value, position[i], moment);
      } while (++i != end);
      // The transit's AC measurements leave that sum for rows of their own.
      for (; next != last && across.index()[next] < end; next++) {
        double value = weight[across.index()[next]] * e[across.index()[next] - first];
        sum -= value;
        moment -= value * position[across.index()[next]];
        east += value * across.east()[next];
        north += value * across.north()[next];
        parallax += value * across.parallaxFactor()[next];
        driftEast += value * across.east()[next] * across.years()[next];
        driftNorth += value * across.north()[next] * across.years()[next];
      }
      moment = moment * (1.0 / PER_INTERVAL) - sum * turn[TURN * row];
      double eastSum = sum * along.east()[row] + moment * turn[TURN * row + 1];
      double northSum = sum * along.north()[row] + moment * turn[TURN * row + 2];
      east += eastSum;
      north += northSum;
      parallax += sum * along.parallaxFactor()[row];
      driftEast += eastSum * along.years()[row];
      driftNorth += northSum * along.years()[row];
    }
    rightHandSide[0] -= east;
    rightHandSide[1] -= north;
    rightHandSide[2] -= parallax;
    rightHandSide[3] -= driftEast;
    rightHandSide[4] -= driftNorth;
  }

  /** Turns e into -W (e + S s). */
  private void weighWithSource(int source, double[] s, double[] e) {
    int first = model.firstMeasurement()[source];
    Rows along = model.along();
    Rows across = model.across();
    char[] position = model.position();
    float[] turn = model.turn();
    int next = across.first()[source];
    int last = across.first()[source + 1];
    int i = first;
    for (int row = along.first()[source]; row < along.first()[source + 1]; row++) {
      double years = along.years()[row];
      double rate =
          turn[TURN * row + 1] * (s[0] + s[3] * years)
              + turn[TURN * row + 2] * (s[1] + s[4] * years);
      double shift = shift(along, row, s) - rate * turn[TURN * row];
      double slope = rate * (1.0 / PER_INTERVAL);
      int end = along.index()[row];
      for (; next != last && across.index()[next] < end; next++) {
        e[across.index()[next] - first] +=
            shift(across, next, s) - Math.fma(slope, position[across.index()[next]], shift);
      }
      do {
        e[i - first] = -weight[i] * (e[i - first] + Math.fma(slope, position[i], shift));
      } while (++i != end);
    }
  }

  private static double shift(Rows rows, int row, double[] s) {
    double years = rows.years()[row];
    return rows.east()[row] * (s[0] + s[3] * years)
        + rows.north()[row] * (s[1] + s[4] * years)
        + rows.parallaxFactor()[row] * s[2];
  }
}
